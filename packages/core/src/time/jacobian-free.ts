import { gmres, norm } from '@subspan/linalg'
import type { StepFailure } from './integrator'
import { GMRES_STALLED, type LinearSolverOptions } from './pencil'

/** Solves (dr/dx) out = r(x), given r(x). */
export type JacobianFreeSolve = (
  x: Float64Array,
  value: Float64Array,
  out: Float64Array,
) => StepFailure | undefined

/** Above the usual root of the machine epsilon, since r may hold a difference of its own. */
const RELATIVE_STEP = 1e-7

/**
 * GMRES on one-sided differences of the residual, without a preconditioner: Knoll and Keyes,
 * "Jacobian-free Newton-Krylov methods", J. Comput. Phys. 193, 2004.
 */
export function jacobianFreeSolve(
  size: number,
  residual: (x: Float64Array, out: Float64Array) => void,
  { linearTolerance = 1e-4 }: LinearSolverOptions,
): JacobianFreeSolve {
  const shifted = new Float64Array(size)
  const at: { x: Float64Array; value: Float64Array; reach: number } = {
    x: shifted,
    value: shifted,
    reach: 0,
  }

  function apply(direction: Float64Array, out: Float64Array): void {
    const { x, value, reach } = at
    const step = reach / norm(direction)
    if (step === Number.POSITIVE_INFINITY) {
      out.fill(0)
      return
    }
    for (let i = 0; i < size; i++) shifted[i] = x[i] + step * direction[i]
    residual(shifted, out)
    for (let i = 0; i < size; i++) out[i] = (out[i] - value[i]) / step
  }

  const solver = gmres({ size, apply }, { tolerance: linearTolerance })
  return (x, value, out) => {
    at.x = x
    at.value = value
    at.reach = RELATIVE_STEP * (norm(x) || 1)
    return solver.solve(value, out.fill(0)) === 'converged' ? undefined : GMRES_STALLED
  }
}
