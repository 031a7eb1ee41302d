import { identity, type Matrix, matrix, transpose } from './matrix'

/** Uniform in [-1, 1), the same for the same seed. */
export function randomMatrix(rows: number, cols: number, seed = 1): Matrix {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1
  const result = matrix(rows, cols)
  for (let i = 0; i < rows * cols; i++) {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    result.data[i] = Math.imul(state, 0x2545f491) / 2 ** 31
  }
  return result
}

/** The textbook product, which shares no code with a back end. */
export function product(first: Matrix, ...others: Matrix[]): Matrix {
  return others.reduce(({ rows, cols, data }, b) => {
    const out = new Float64Array(rows * b.cols)
    for (let j = 0; j < b.cols; j++) {
      for (let k = 0; k < cols; k++) {
        const factor = b.data[k + j * cols]
        for (let i = 0; i < rows; i++) out[i + j * rows] += data[i + k * rows] * factor
      }
    }
    return matrix(rows, b.cols, out)
  }, first)
}

export function tabulate(
  rows: number,
  cols: number,
  entry: (i: number, j: number) => number,
): Matrix {
  const result = matrix(rows, cols)
  for (let j = 0; j < cols; j++)
    for (let i = 0; i < rows; i++) result.data[i + j * rows] = entry(i, j)
  return result
}

export function diagonal(values: ArrayLike<number>): Matrix {
  return tabulate(values.length, values.length, (i, j) => (i === j ? values[i] : 0))
}

export function scaled(a: Matrix, factor: number): Matrix {
  return matrix(
    a.rows,
    a.cols,
    a.data.map((entry) => entry * factor),
  )
}

/** Exactly orthonormal columns: those of the discrete sine transform. */
export function sineBasis(rows: number, cols: number): Matrix {
  const angle = (i: number, j: number) =>
    (Math.PI * (((i + 1) * (j + 1)) % (2 * rows + 2))) / (rows + 1)
  return tabulate(rows, cols, (i, j) => Math.sqrt(2 / (rows + 1)) * Math.sin(angle(i, j)))
}

export function withSingularValues(rows: number, cols: number, values: ArrayLike<number>): Matrix {
  const right = transpose(sineBasis(cols, values.length))
  return product(sineBasis(rows, values.length), product(diagonal(values), right))
}

/** The largest difference of two entries; NaN if the shapes differ or an entry is NaN. */
export function difference(a: Matrix | ArrayLike<number>, b: Matrix | ArrayLike<number>): number {
  if ('rows' in a && 'rows' in b && (a.rows !== b.rows || a.cols !== b.cols)) return Number.NaN
  const [x, y] = [a, b].map((operand) => ('data' in operand ? operand.data : operand))
  let largest = x.length === y.length ? 0 : Number.NaN
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i] - y[i]))
  return largest
}

export function orthogonalityError(q: Matrix, weighted: Matrix = q): number {
  return difference(product(transpose(q), weighted), identity(q.cols))
}
