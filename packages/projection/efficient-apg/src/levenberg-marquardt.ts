import { addScaled, type Backend, column, dot, matrix, scale } from '@subspan/linalg'

const DIFFERENCE_STEP = 1e-6
const FIRST_DAMPING = 1e-3
const MOST_REJECTIONS = 20
/** A step that lowers the sum of squares by less than this share is the last. */
const STALL = 1e-3

/**
 * Lowers |residual(x)| for unknowns of order one, with a Jacobian by differences. A step to where
 * the residual is not finite is rejected like any other that does not lower it.
 *
 * Marquardt, "An algorithm for least-squares estimation of nonlinear parameters", SIAM J. Appl.
 * Math. 11, 1963.
 */
export function levenbergMarquardt(
  linalg: Backend,
  residualAt: (x: Float64Array) => Float64Array,
  start: Float64Array,
  iterations: number,
): Float64Array {
  const size = start.length
  let x = start
  let residual = residualAt(x)
  let damping = FIRST_DAMPING
  const jacobian = matrix(residual.length, size)

  function differentiate(): void {
    for (let j = 0; j < size; j++) {
      const slope = column(jacobian, j)
      slope.set(residualAt(x.with(j, x[j] + DIFFERENCE_STEP)))
      addScaled(slope, -1, residual)
      scale(slope, 1 / DIFFERENCE_STEP)
    }
  }

  /** Raises the damping until a step lowers the cost, and takes that step. */
  function descend(cost: number): void {
    const normal = linalg.multiply(jacobian, jacobian, { transposeA: true })
    const right = matrix(residual.length, 1, residual)
    const gradient = linalg.multiply(jacobian, right, { transposeA: true })
    const largest = normal.data.reduce((most, entry) => Math.max(most, entry))
    for (let tries = 0; tries < MOST_REJECTIONS; tries++, damping *= 4) {
      const damped = normal.data.map((entry, k) => entry + (k % (size + 1) ? 0 : damping * largest))
      const step = linalg.solve(matrix(size, size, damped), gradient)
      if (!step) return
      const trial = x.map((value, j) => value - step.data[j])
      const next = residualAt(trial)
      if (!(dot(next, next) < cost)) continue
      x = trial
      residual = next
      damping /= 5
      return
    }
  }

  for (let iteration = 0; iteration < iterations; iteration++) {
    const cost = dot(residual, residual)
    differentiate()
    descend(cost)
    if (!(dot(residual, residual) < (1 - STALL) * cost)) break
  }
  return x
}
