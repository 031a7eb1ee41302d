import { type Evaluation, failureOf, type StepFailure } from '@subspan/core'
import { type Backend, gaussNewton, matrix, type NewtonOptions } from '@subspan/linalg'
import type { Equations } from './equations'

export interface SolverSettings extends NewtonOptions {
  /** Sees the weighted residual, Jacobian and step of each Gauss-Newton iteration. */
  readonly observe?: (evaluation: Evaluation) => void
}

export interface StageSolver {
  /**
   * Minimises |A r| over q, from the guess in q, where
   * r = M modes (massWeight q + past) - rateWeight f(time, q) - known.
   */
  solve(
    massWeight: number,
    rateWeight: number,
    time: number,
    q: Float64Array,
  ): StepFailure | undefined
  /** In the coordinates of the basis. Set it before `solve`. */
  readonly past: Float64Array
  /** On the kept rows. Set it before `solve`. */
  readonly known: Float64Array
  readonly iterations: number
}

/** The least-squares problem of one multistep step, one Runge-Kutta stage or a steady solve. */
export function stageSolver(
  linalg: Backend,
  equations: Equations,
  settings: SolverSettings,
): StageSolver {
  const { restricted, massModes, mass, weight } = equations
  const { size, rows } = restricted
  const past = new Float64Array(size)
  const known = new Float64Array(rows)
  const combined = new Float64Array(size)
  const rate = new Float64Array(rows)
  const residual = new Float64Array(rows)
  const slope = matrix(rows, size)
  const stage = { massWeight: 1, rateWeight: 1, time: 0 }
  const { observe } = settings
  const test = observe && matrix(weight.size, size)

  const solver = gaussNewton(
    linalg,
    {
      unknowns: size,
      equations: weight.size,
      residual(q, out) {
        const { massWeight, rateWeight, time } = stage
        for (let j = 0; j < size; j++) combined[j] = massWeight * q[j] + past[j]
        mass.apply(combined, residual)
        restricted.rate(time, q, rate)
        for (let i = 0; i < rows; i++) residual[i] -= rateWeight * rate[i] + known[i]
        weight.apply(residual, out)
      },
      jacobian(_q, out) {
        const { massWeight, rateWeight, time } = stage
        const entries = slope.data
        const massEntries = massModes.data
        restricted.rateJacobian(time, slope)
        for (let k = 0; k < entries.length; k++)
          entries[k] = massWeight * massEntries[k] - rateWeight * entries[k]
        weight.applyToJacobian(slope, out)
        test?.data.set(out.data)
      },
    },
    { ...settings, onIteration: observe && ((value, step) => observe({ value, test, step })) },
  )
  return {
    past,
    known,
    get iterations() {
      return solver.iterations
    },
    solve(massWeight, rateWeight, time, q) {
      stage.massWeight = massWeight
      stage.rateWeight = rateWeight
      stage.time = time
      return failureOf(solver.solve(q))
    },
  }
}
