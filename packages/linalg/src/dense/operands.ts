import type { ProductOptions } from '../backend'
import type { Matrix } from '../matrix'

export interface ProductShape {
  readonly rows: number
  readonly inner: number
  readonly cols: number
}

export function productShape(a: Matrix, b: Matrix, options: ProductOptions): ProductShape {
  const [rows, inner] = options.transposeA ? [a.cols, a.rows] : [a.rows, a.cols]
  const [depth, cols] = options.transposeB ? [b.cols, b.rows] : [b.rows, b.cols]
  if (inner !== depth)
    throw new RangeError(`Cannot multiply ${rows} x ${inner} by ${depth} x ${cols}.`)
  return { rows, inner, cols }
}

/** The size of A, which must be square, with as many rows as the right-hand sides. */
export function squareSize(a: Matrix, rightHandSides: Matrix = a): number {
  if (a.rows !== a.cols) throw new RangeError(`A ${a.rows} x ${a.cols} matrix is not square.`)
  if (rightHandSides.rows !== a.rows) {
    throw new RangeError(
      `${a.rows} equations cannot have ${rightHandSides.rows} right-hand entries.`,
    )
  }
  return a.rows
}

/** A power of two near the largest entry. Dividing by it is exact, and keeps squares in range. */
export function magnitude(data: Float64Array): number {
  let largest = 0
  for (let i = 0; i < data.length; i++) largest = Math.max(largest, Math.abs(data[i]))
  if (!Number.isFinite(largest)) throw new RangeError('The matrix holds NaN or infinite entries.')
  return largest === 0 ? 1 : 2 ** Math.max(-1000, Math.min(1000, Math.round(Math.log2(largest))))
}

/** False if a triangular factor's diagonal shows lost rank, or is not finite. */
export function hasFullRank(size: number, factor: Float64Array, stride: number): boolean {
  let smallest = Number.POSITIVE_INFINITY
  let largest = 0
  for (let k = 0; k < size; k++) {
    smallest = Math.min(smallest, Math.abs(factor[k * stride + k]))
    largest = Math.max(largest, Math.abs(factor[k * stride + k]))
  }
  return smallest > 4 * Number.EPSILON * largest
}
