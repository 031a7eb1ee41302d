import type { RestrictedModel } from '@subspan/basis'
import { ACCUMULATION, type StateFunction } from '@subspan/core'
import {
  addScaled,
  type Backend,
  type Matrix,
  matrix,
  sparseApplyToBlock,
  sparseApplyTransposed,
} from '@subspan/linalg'

/**
 * m(q), the quantity under the time derivative, on the kept rows. But for `level`, its methods
 * expect the restricted model to hold the state of q, unless it is linear.
 */
export interface Storage {
  readonly isLinear: boolean
  /** The length of a level. */
  readonly size: number
  /** What a scheme keeps of a past state: q itself where m is linear, else m(q). */
  level(q: Float64Array): Float64Array
  /** out = weight m(q) + m(past), for a weighted sum of levels. */
  combine(weight: number, q: Float64Array, past: Float64Array, out: Float64Array): void
  /** dm/dq */
  slope(): Matrix
  /** out = (dm/dq)^T vector */
  applyTransposed(vector: Float64Array, out: Float64Array): void
}

export function storageOf(
  linalg: Backend,
  restricted: RestrictedModel,
  massModes: Matrix,
): Storage {
  const accumulation = ACCUMULATION.of(restricted.dynamics)
  return accumulation ? curvedStorage(restricted, accumulation) : linearStorage(linalg, massModes)
}

/** M modes q. The weights of a scheme sum to zero, so the offset drops out. */
function linearStorage(linalg: Backend, massModes: Matrix): Storage {
  const mass = linalg.operator(massModes)
  const combined = new Float64Array(massModes.cols)
  return {
    isLinear: true,
    size: combined.length,
    level: (q) => q,
    combine(weight, q, past, out) {
      for (let j = 0; j < combined.length; j++) combined[j] = weight * q[j] + past[j]
      mass.apply(combined, out)
    },
    slope: () => massModes,
    applyTransposed: mass.applyTransposed,
  }
}

/**
 * The conserved state x(w) of a basis for other variables w.
 *
 * Huang, Wentland, Duraisamy and Merkle, "Model reduction for multi-scale transport problems using
 * model-form preserving least-squares projections with variable transformation", eqs. (36) and (46).
 */
function curvedStorage(restricted: RestrictedModel, accumulation: StateFunction): Storage {
  const { rows, size, state } = restricted
  const stored = new Float64Array(rows)
  const slope = matrix(rows, size)
  const onStencil = new Float64Array(state.length)
  return {
    isLinear: false,
    size: rows,
    level(q) {
      restricted.decode(q)
      accumulation.apply(state, stored)
      return stored
    },
    combine(weight, _q, past, out) {
      accumulation.apply(state, stored)
      out.set(past)
      addScaled(out, weight, stored)
    },
    slope: () => sparseApplyToBlock(accumulation.jacobian(state), restricted.tangents(), slope),
    applyTransposed(vector, out) {
      sparseApplyTransposed(accumulation.jacobian(state), vector, onStencil)
      restricted.pullBack(onStencil, out)
    },
  }
}
