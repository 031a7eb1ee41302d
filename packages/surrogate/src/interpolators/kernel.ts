// Rasmussen and Williams, "Gaussian Processes for Machine Learning", eqs. (4.9), (4.16) and (4.17).
import { type Matrix, matrix } from '@subspan/linalg'

export const FAMILIES = ['matern-1/2', 'matern-3/2', 'matern-5/2', 'squared-exponential'] as const
export type Family = (typeof FAMILIES)[number]

/** k(x, y) = correlation(|(x - y) / lengths|) + trend x . y, for standardized points. Plain data. */
export interface Kernel {
  readonly family: Family
  readonly lengths: Float64Array
  /** The variance of the slopes of a linear trend. */
  readonly trend: number
  /** The variance of the noise in each sample. */
  readonly nugget: number
}

/** The share of the diagonal, for each point, that keeps the matrix definite despite rounding. */
const JITTER = 2 * Number.EPSILON

/** At a squared distance, in lengths. */
function correlation(family: Family, square: number): number {
  if (family === 'squared-exponential') return Math.exp(-square / 2)
  if (family === 'matern-1/2') return Math.exp(-Math.sqrt(square))
  const r = Math.sqrt((family === 'matern-3/2' ? 3 : 5) * square)
  return (family === 'matern-3/2' ? 1 + r : 1 + r + (r * r) / 3) * Math.exp(-r)
}

/** k(x, y) without the nugget, where x and y start at these offsets in their arrays. */
function covariance(
  { family, lengths, trend }: Kernel,
  xs: Float64Array,
  x: number,
  ys: Float64Array,
  y: number,
): number {
  let square = 0
  let product = 0
  for (let i = 0; i < lengths.length; i++) {
    const gap = (xs[x + i] - ys[y + i]) / lengths[i]
    square += gap * gap
    product += xs[x + i] * ys[y + i]
  }
  return correlation(family, square) + trend * product
}

/** out_j = k(point, points_j) */
export function covariances(
  kernel: Kernel,
  { rows, cols, data }: Matrix,
  point: Float64Array,
  out: Float64Array,
): void {
  for (let j = 0; j < cols; j++) out[j] = covariance(kernel, point, 0, data, j * rows)
}

/** The lower triangle of the covariance of the samples, with the nugget. */
export function covarianceMatrix(
  kernel: Kernel,
  { rows, cols, data }: Matrix,
  out: Matrix = matrix(cols, cols),
): Matrix {
  for (let j = 0; j < cols; j++) {
    for (let i = j; i < cols; i++)
      out.data[i + j * cols] = covariance(kernel, data, i * rows, data, j * rows)
    out.data[j + j * cols] += kernel.nugget + JITTER * cols * out.data[j + j * cols]
  }
  return out
}
