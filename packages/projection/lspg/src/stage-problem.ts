import { type LeastSquaresProblem, matrix } from '@subspan/linalg'
import type { Equations } from './equations'

/** r = massWeight m(q) + m(past) - rateWeight f(time, q) - known */
export interface Stage {
  massWeight: number
  rateWeight: number
  time: number
  /** A weighted sum of the storage's levels. */
  readonly past: Float64Array
  /** On the kept rows. */
  readonly known: Float64Array
}

export interface StageProblem extends LeastSquaresProblem {
  readonly stage: Stage
}

/** A r and its Jacobian, for whichever numbers are set in `stage`. */
export function stageProblem({ restricted, storage, weight }: Equations): StageProblem {
  const { size, rows } = restricted
  const past = new Float64Array(storage.size)
  const known = new Float64Array(rows)
  const stage: Stage = { massWeight: 1, rateWeight: 1, time: 0, past, known }
  const rate = new Float64Array(rows)
  const residual = new Float64Array(rows)
  const slope = matrix(rows, size)
  return {
    stage,
    unknowns: size,
    equations: weight.size,
    residual(q, out) {
      const { massWeight, rateWeight, time } = stage
      if (rateWeight === 0) rate.fill(0)
      else restricted.rate(time, q, rate)
      if (rateWeight === 0 && !storage.isLinear) restricted.decode(q)
      storage.combine(massWeight, q, past, residual)
      for (let i = 0; i < rows; i++) residual[i] -= rateWeight * rate[i] + known[i]
      weight.apply(residual, out)
    },
    jacobian(_q, out) {
      const { massWeight, rateWeight, time } = stage
      const entries = slope.data
      const massEntries = storage.slope().data
      if (rateWeight === 0) entries.fill(0)
      else restricted.rateJacobian(time, slope)
      for (let k = 0; k < entries.length; k++)
        entries[k] = massWeight * massEntries[k] - rateWeight * entries[k]
      weight.applyToJacobian(slope, out)
    },
  }
}
