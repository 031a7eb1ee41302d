import {
  defineCapability,
  type Integrator,
  type Provider,
  type Stepper,
  stepFailureOf,
} from '@subspan/core'
import { type Backend, type SparseMatrix, sparseApply, sparseSolver } from '@subspan/linalg'
import * as z from 'zod'
import { FluxLimiter } from './limiter'

/** M du/dt + A u = F on one symmetric pattern, before any boundary value is imposed. */
export interface LinearTransport {
  readonly isFixed: Uint8Array
  parts(): {
    readonly wholeMass: SparseMatrix
    operatorAt(time: number): SparseMatrix
    loadAt(time: number): Float64Array
    impose(time: number, state: Float64Array): void
  }
}

export const LINEAR_TRANSPORT = defineCapability<LinearTransport>(
  'linear-transport',
  'the Galerkin matrices of a linear equation on elements of degree one',
)

const options = z.strictObject({
  iterations: z
    .int()
    .positive()
    .max(1_000_000)
    .default(4)
    .describe('Fixed-point iterations in each step. Every iterate keeps the bounds.'),
})

export const fluxCorrectedTransport: Provider<Integrator, typeof options> = {
  id: 'fem-fct',
  summary: 'Crank-Nicolson with flux correction, which creates no new extrema at small steps.',
  citation:
    'Kuzmin, "Explicit and implicit FEM-FCT algorithms with flux linearization", J. Comput. Phys. 228, 2009.',
  options,
  needs: [LINEAR_TRANSPORT],
  create: ({ iterations }, { linalg }) => ({
    needs: [LINEAR_TRANSPORT],
    stepper: (model) => correctedStepper(linalg, LINEAR_TRANSPORT.require(model), iterations),
  }),
}

/**
 * With the lumped mass m and the low-order operator L = A + D, taken at the middle of the step:
 * w = u - (dt / 2) (L u - F_old) / m, then (m + (dt / 2) L) v = m w + (dt / 2) F_new + limited fluxes.
 */
function correctedStepper(linalg: Backend, transport: LinearTransport, passes: number): Stepper {
  const { isFixed } = transport
  const parts = transport.parts()
  const mass = parts.wholeMass
  const { rows: size, rowStart, columns } = mass
  const limiter = new FluxLimiter(mass, isFixed)
  const { lumped, lowOrder } = limiter
  const solver = sparseSolver(linalg, mass)
  const system = new Float64Array(columns.length)
  const [state, old, predictor, known] = [0, 1, 2, 3].map(() => new Float64Array(size))
  let factoredStep = Number.NaN

  function factor(step: number): boolean {
    for (let i = 0; i < size; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const diagonal = columns[k] === i ? lumped[i] : 0
        system[k] = isFixed[i] ? Math.sign(diagonal) : diagonal + (step / 2) * lowOrder.values[k]
      }
    }
    factoredStep = solver.factor(system) ? step : Number.NaN
    return factoredStep === step
  }

  const stepper = {
    state,
    iterations: 0,
    restart: (initial: Float64Array) => state.set(initial),
    advance(time: number, step: number) {
      const changed = limiter.setOperator(parts.operatorAt(time + step / 2))
      if ((changed || step !== factoredStep) && !factor(step)) return stepFailureOf('singular')
      old.set(state)
      sparseApply(lowOrder, old, predictor)
      const loadBefore = parts.loadAt(time)
      for (let i = 0; i < size; i++)
        predictor[i] = old[i] - ((step / 2) * (predictor[i] - loadBefore[i])) / lumped[i]
      parts.impose(time + step / 2, predictor)
      limiter.setBounds(predictor)
      const load = parts.loadAt(time + step)
      for (let pass = 0; pass < passes; pass++) {
        for (let i = 0; i < size; i++) known[i] = lumped[i] * predictor[i] + (step / 2) * load[i]
        limiter.addFluxes(old, state, step, known)
        parts.impose(time + step, known)
        solver.solve(known)
        state.set(known)
      }
      stepper.iterations += passes
      return undefined
    },
  }
  return stepper
}
