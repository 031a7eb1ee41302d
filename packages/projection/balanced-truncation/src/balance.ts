import type { DenseSystem } from '@subspan/basis'
import {
  type Backend,
  column,
  type Matrix,
  scale,
  semidefiniteFactor,
  solveLyapunov,
  transpose,
} from '@subspan/linalg'

export interface Balancing {
  readonly hankelValues: Float64Array
  readonly modes: Matrix
  /** dual^T modes = I */
  readonly dual: Matrix
}

/** Hankel values below this share of the largest are rounding noise. */
const CUTOFF = 1e-13

/** F with F F^T = X, where A^T X + X A + C^T C = 0. */
function gramianFactor(linalg: Backend, a: Matrix, c: Matrix): Matrix {
  const source = linalg.multiply(c, c, { transposeA: true })
  return semidefiniteFactor(linalg, solveLyapunov(linalg, a, source))
}

/**
 * The square-root method. With the Gramians U U^T and Z Z^T, and U^T Z = X S V^T, the modes are
 * U X S^-1/2 and their dual is Z V S^-1/2.
 *
 * @param keep - How many modes to form, given the Hankel values. Noise is never kept.
 */
export function balance(
  linalg: Backend,
  { a, b, c }: DenseSystem,
  keep: (hankelValues: Float64Array) => number,
): Balancing {
  const reachable = gramianFactor(linalg, transpose(a), transpose(b))
  const observable = gramianFactor(linalg, a, c)
  const { u, singularValues, v } = linalg.svd(
    linalg.multiply(reachable, observable, { transposeA: true }),
    {
      keep: (values) =>
        Math.min(keep(values), values.filter((value) => value > CUTOFF * values[0]).length),
    },
  )
  for (const vectors of [u, v]) {
    for (let j = 0; j < vectors.cols; j++) scale(column(vectors, j), singularValues[j] ** -0.5)
  }
  return {
    hankelValues: singularValues,
    modes: linalg.multiply(reachable, u),
    dual: linalg.multiply(observable, v),
  }
}

/** Entry r bounds |y - y_r| / |u| in L2 for r modes: twice the sum of the Hankel values left out. */
export function errorBounds(hankelValues: Float64Array): Float64Array {
  const bounds = new Float64Array(hankelValues.length + 1)
  for (let r = hankelValues.length - 1; r >= 0; r--) bounds[r] = bounds[r + 1] + 2 * hankelValues[r]
  return bounds
}
