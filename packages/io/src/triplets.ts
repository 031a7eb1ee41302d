import { type SparseMatrix, sparseFromTriplets } from '@subspan/linalg'
import { beyondLimit, damaged, elementCount, LIMITS } from './limits'

export interface Triplets {
  readonly row: ArrayLike<number>
  readonly col: ArrayLike<number>
  readonly value: ArrayLike<number>
}

export function checkSparseShape(shape: readonly number[]): void {
  for (const size of shape) {
    if (elementCount([size]) > LIMITS.sparseOrder)
      throw beyondLimit(`A sparse matrix of order ${size}`, LIMITS.sparseOrder)
  }
}

function isIndex(index: number, size: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < size
}

/** Entries in any order, counted from 0; those at one place are added. */
export function fromTriplets(
  rows: number,
  cols: number,
  { row, col, value }: Triplets,
): SparseMatrix {
  checkSparseShape([rows, cols])
  for (let k = 0; k < value.length; k++) {
    if (!isIndex(row[k], rows) || !isIndex(col[k], cols))
      throw damaged(`Entry (${row[k] + 1}, ${col[k] + 1}) lies outside a ${rows} x ${cols} matrix.`)
  }
  return sparseFromTriplets(rows, cols, row, col, value)
}

/** MATLAB's layout. `row` and `value` may have spare room at the end. */
export function fromCompressedColumns(
  rows: number,
  columnStart: Float64Array,
  row: Float64Array,
  value: Float64Array,
): SparseMatrix {
  const count = columnStart.at(-1) ?? Number.NaN
  const rising = columnStart.every((start, j) => start >= (columnStart[j - 1] ?? 0))
  if (!(rising && columnStart[0] === 0 && count <= Math.min(row.length, value.length)))
    throw damaged('The columns of a sparse matrix do not match its entries.')
  const cols = columnStart.length - 1
  const col = new Int32Array(count)
  for (let j = 0; j < cols; j++) col.fill(j, columnStart[j], columnStart[j + 1])
  return fromTriplets(rows, cols, {
    row: row.subarray(0, count),
    col,
    value: value.subarray(0, count),
  })
}
