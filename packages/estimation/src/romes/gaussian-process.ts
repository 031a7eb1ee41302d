import { type Backend, column, distance, dot, type Matrix, matrix } from '@subspan/linalg'
import type { Regressor } from './regressor'

interface Fit {
  readonly inputs: Matrix
  readonly length: number
  readonly noise: number
  /** K = vectors diag(values) vectors^T */
  readonly values: Float64Array
  readonly vectors: Matrix
  /** vectors^T targets */
  readonly loadings: Float64Array
}

/** Candidates, in units of the spread of the inputs and of the variance of the targets. */
const LENGTHS = Array.from({ length: 9 }, (_, i) => 0.5 * 2 ** (i / 2))
const NOISES = Array.from({ length: 201 }, (_, i) => 2 * 10 ** (-i / 20))

function kernel(a: Float64Array, b: Float64Array, length: number): number {
  return Math.exp(-0.5 * (distance(a, b) / length) ** 2)
}

/** y^T B^-1 y + log det B, with B = K + noise I: twice the negative log-likelihood. */
function misfit({ values, loadings, noise }: Fit): number {
  return values.reduce(
    (sum, value, i) => sum + loadings[i] ** 2 / (value + noise) + Math.log(value + noise),
    0,
  )
}

/** One decomposition of K serves every noise level. */
function fitsOfLength(
  linalg: Backend,
  inputs: Matrix,
  targets: Float64Array,
  length: number,
): Fit[] {
  const count = inputs.cols
  const covariance = matrix(count, count)
  for (let j = 0; j < count; j++) {
    for (let i = j; i < count; i++)
      covariance.data[i + j * count] = kernel(column(inputs, i), column(inputs, j), length)
  }
  const eigen = linalg.symmetricEigen(covariance)
  const { vectors } = eigen
  const values = eigen.values.map((value) => Math.max(value, 0))
  const loadings = values.map((_, j) => dot(column(vectors, j), targets))
  return NOISES.map((noise) => ({ inputs, length, noise, values, vectors, loadings }))
}

/**
 * A Gaussian process with a squared-exponential kernel, of the likeliest length and noise.
 * Drohmann and Carlberg, "The ROMES method", eqs. (4.3) to (4.8).
 */
export const gaussianProcess: Regressor<Fit> = {
  fit(linalg, inputs, targets) {
    const fits = LENGTHS.flatMap((length) =>
      fitsOfLength(linalg, inputs, targets, length * Math.sqrt(inputs.rows)),
    )
    const misfits = fits.map(misfit)
    return fits[misfits.indexOf(Math.min(...misfits))]
  },
  forecast({ inputs, length, noise, values, vectors, loadings }, input) {
    const covariances = values.map((_, i) => kernel(column(inputs, i), input, length))
    let mean = 0
    let explained = 0
    for (const [j, value] of values.entries()) {
      const overlap = dot(column(vectors, j), covariances)
      mean += (overlap * loadings[j]) / (value + noise)
      explained += overlap ** 2 / (value + noise)
    }
    return { mean, noise, uncertainty: Math.max(0, 1 - explained) }
  },
}
