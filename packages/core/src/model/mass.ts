import { type Backend, sparseApply, sparseSolver } from '@subspan/linalg'
import { InputError } from '../errors/input-error'
import { MASS } from './capabilities'
import type { Model } from './model'

export interface MassOperator {
  /** out = M x */
  apply(x: Float64Array, out: Float64Array): void
  /** x = M^-1 x */
  solve(x: Float64Array): void
}

/** The model's mass matrix, factored on the first solve, or the identity. */
export function massOf(linalg: Backend, model: Model): MassOperator {
  const mass = MASS.of(model)?.matrix()
  if (!mass) return { apply: (x, out) => out.set(x), solve: () => undefined }
  let solver: ReturnType<typeof sparseSolver> | undefined
  return {
    apply: (x, out) => sparseApply(mass, x, out),
    solve(x) {
      if (!solver) {
        solver = sparseSolver(linalg, mass)
        if (!solver.factor(mass.values))
          throw new InputError("The model's mass matrix is singular.")
      }
      solver.solve(x)
    },
  }
}
