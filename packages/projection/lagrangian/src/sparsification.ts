// Reduced-basis sparsification: Carlberg, Tuminaro and Boggs, "Preserving Lagrangian structure in
// nonlinear model reduction with application to structural dynamics", eqs. (5.1) and (5.2).
import { InputError } from '@subspan/core'
import {
  addScaled,
  type Backend,
  dot,
  type Matrix,
  matrix,
  norm,
  type SparseMatrix,
  scale,
  selectRows,
} from '@subspan/linalg'
import { minimise } from './lbfgs'
import { projected, submatrix } from './matrix-snapshots'

const ITERATIONS = 400
const RANK_TOLERANCE = 1e-8

/** X^T S X */
export function congruence(linalg: Backend, sample: Matrix, factor: Matrix): Matrix {
  return linalg.multiply(factor, linalg.multiply(sample, factor), { transposeA: true })
}

/** The X that minimises the sum of |X^T (P^T A P) X - V^T A V|^2 over the snapshots. */
export function sparsify(
  linalg: Backend,
  snapshots: readonly SparseMatrix[],
  modes: Matrix,
  rows: Int32Array,
): Matrix {
  const pairs = snapshots.map((a) => ({
    sample: submatrix(a, rows),
    target: projected(linalg, a, modes),
  }))
  const unit = 1 / norm(pairs[0].target.data)
  for (const { sample, target } of pairs) {
    scale(sample.data, unit)
    scale(target.data, unit)
  }
  const factor = selectRows(modes, rows)
  // A few rows of V are far shorter than V.
  scale(factor.data, 1 / Math.sqrt(norm(congruence(linalg, pairs[0].sample, factor).data)))

  function objective(x: Float64Array, gradient: Float64Array): number {
    const trial = matrix(rows.length, modes.cols, x)
    let sum = 0
    gradient.fill(0)
    for (const { sample, target } of pairs) {
      const image = linalg.multiply(sample, trial)
      const error = linalg.multiply(trial, image, { transposeA: true })
      addScaled(error.data, -1, target.data)
      sum += dot(error.data, error.data)
      addScaled(gradient, 4, linalg.multiply(image, error).data)
    }
    return sum
  }

  minimise(objective, factor.data, ITERATIONS)
  const { singularValues } = linalg.svd(factor)
  if (singularValues[modes.cols - 1] > RANK_TOLERANCE * singularValues[0]) return factor
  throw new InputError('The sparsified basis has lost rank, so the mass would be singular.', {
    fix: 'Use more samples, or mass: gappy.',
  })
}
