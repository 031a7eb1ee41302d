import { type Matrix, matrix } from '../matrix'

/** Compressed rows: row i holds `columns[rowStart[i]]` up to `rowStart[i + 1]`, ascending. */
export interface SparsePattern {
  readonly rows: number
  readonly cols: number
  readonly rowStart: Int32Array
  readonly columns: Int32Array
}

export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array
}

/** A matrix of zeros whose row i has the columns `columnsOf(i)`, in any order, repeats allowed. */
export function sparseMatrix(
  rows: number,
  cols: number,
  columnsOf: (row: number) => Iterable<number>,
): SparseMatrix {
  const rowStart = new Int32Array(rows + 1)
  const all: number[] = []
  for (let i = 0; i < rows; i++) {
    for (const j of Int32Array.from(new Set(columnsOf(i))).sort()) {
      if (j < 0 || j >= cols) throw new RangeError(`Row ${i} names column ${j} of ${cols}.`)
      all.push(j)
    }
    rowStart[i + 1] = all.length
  }
  return {
    rows,
    cols,
    rowStart,
    columns: Int32Array.from(all),
    values: new Float64Array(all.length),
  }
}

/** A view on the columns that row i stores. */
export function rowColumns(a: SparsePattern, row: number): Int32Array {
  return a.columns.subarray(a.rowStart[row], a.rowStart[row + 1])
}

/** The position of entry (row, col) in `values`, or -1. */
export function sparseIndex(a: SparsePattern, row: number, col: number): number {
  let low = a.rowStart[row]
  let high = a.rowStart[row + 1] - 1
  while (low <= high) {
    const middle = (low + high) >>> 1
    if (a.columns[middle] === col) return middle
    if (a.columns[middle] < col) low = middle + 1
    else high = middle - 1
  }
  return -1
}

/** out = A x */
export function sparseApply(a: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { rows, rowStart, columns, values } = a
  for (let i = 0; i < rows; i++) {
    let sum = 0
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += values[k] * x[columns[k]]
    out[i] = sum
  }
}

/** out = A X */
export function sparseApplyToBlock(
  a: SparseMatrix,
  x: Matrix,
  out: Matrix = matrix(a.rows, x.cols),
): Matrix {
  const { rows, rowStart, columns, values } = a
  const source = x.data
  const target = out.data
  for (let j = 0; j < x.cols; j++) {
    const from = j * x.rows
    for (let i = 0; i < rows; i++) {
      let sum = 0
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        sum += values[k] * source[from + columns[k]]
      target[i + j * rows] = sum
    }
  }
  return out
}

export function sparseToDense(a: SparseMatrix): Matrix {
  const result = matrix(a.rows, a.cols)
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++)
      result.data[i + a.columns[k] * a.rows] = a.values[k]
  }
  return result
}
