import {
  addScaled,
  type Backend,
  column,
  copyMatrix,
  dot,
  type Matrix,
  matrix,
  norm,
  scale,
  transpose,
} from '@subspan/linalg'

/** The outputs of a run are far from independent, so they count as at most this many replicates. */
const MOST_REPLICATES = 4

/** The values less their mean over the samples. */
export function centred(values: Matrix): { mean: Float64Array; deviations: Matrix } {
  const mean = new Float64Array(values.rows)
  const deviations = copyMatrix(values)
  for (let j = 0; j < values.cols; j++) addScaled(mean, 1 / values.cols, column(values, j))
  for (let j = 0; j < values.cols; j++) addScaled(column(deviations, j), -1, mean)
  return { mean, deviations }
}

/** [1 A^T] */
export function withOnes(a: Matrix): Matrix {
  const result = matrix(a.cols, 1 + a.rows)
  result.data.fill(1, 0, a.cols).set(transpose(a).data, a.cols)
  return result
}

/**
 * A column of ones, then S with S S^T the Gram matrix of the centred values, at trace 1. It is all
 * that the likelihood needs of them, and has no more columns than there are samples.
 */
export function onesAndRoot(linalg: Backend, values: Matrix): Matrix {
  const { deviations } = centred(values)
  scale(deviations.data, 1 / (norm(deviations.data) || 1))
  return withOnes(values.rows > values.cols ? linalg.qr(deviations).r : deviations)
}

/** Takes from column k its part along the first column, and gives the size of that part. */
export function removeFirstColumn({ rows, data }: Matrix, k: number): number {
  let [product, square] = [0, 0]
  for (let i = 0; i < rows; i++) {
    product += data[i] * data[i + k * rows]
    square += data[i] * data[i]
  }
  const part = product / square
  for (let i = 0; i < rows; i++) data[i + k * rows] -= part * data[i]
  return part
}

/**
 * Twice the negative logarithm of the restricted likelihood, with each output's mean and their one
 * variance profiled out: (n - 1) ln tr(P G) + ln det K + ln(1^T K^-1 1) for each replicate, where P
 * is K^-1 less its action on constants. Patterson and Thompson, Biometrika 58, 1971. Costs O(n^3).
 *
 * The trend is part of K, so that values compare between any trends and scales of the parameters.
 *
 * @param sides - From `onesAndRoot`.
 */
export function deviance(linalg: Backend, covariance: Matrix, sides: Matrix): number {
  const count = covariance.cols
  const factor = linalg.cholesky(covariance)
  if (!factor) return Number.POSITIVE_INFINITY
  const whitened = linalg.solveTriangular(factor, sides, { triangle: 'lower' })
  for (let k = 1; k < sides.cols; k++) removeFirstColumn(whitened, k)
  const [ones, residuals] = [column(whitened, 0), whitened.data.subarray(count)]
  let sum = (count - 1) * Math.log(dot(residuals, residuals)) + Math.log(dot(ones, ones))
  for (let j = 0; j < count; j++) sum += 2 * Math.log(factor.data[j + j * count])
  const replicates = Math.min(sides.cols - 1, MOST_REPLICATES)
  return Number.isFinite(sum) ? replicates * sum : Number.POSITIVE_INFINITY
}
