import { norm } from '@subspan/linalg'
import type { Pod, Truncation } from '../pod'
import type { Limits } from './truncation'

/** A POD that may not have seen all of the snapshots' energy. */
export interface BoundedPod extends Pod {
  /** How far each singular value may lie from the true one. */
  readonly errorBounds: Float64Array
  /** The Frobenius norm of the part of the snapshots that `singularValues` leaves out. */
  readonly missing: number
}

interface Errors extends Limits {
  /** Rows and columns together. Rounding errors add up like its square root. */
  readonly size: number
  /** With this b, each true singular value lies between s and sqrt(s^2 + b^2), rounding aside. */
  readonly spectral: number
}

export function withErrorBounds(
  result: Pod,
  { energy, modes }: Truncation,
  errors: Errors,
): BoundedPod {
  const { noise, size, spectral, missing = 0 } = errors
  const { singularValues } = result
  const total = Math.hypot(norm(singularValues), missing)
  const rounding = noise + (8 + Math.sqrt(size)) * Number.EPSILON * total
  const kept = result.modes.cols
  const held = (norm(singularValues.subarray(0, kept)) / total) ** 2
  const cutShort = kept !== modes && held < (energy ?? 1) - 1e-12 && kept === singularValues.length
  const shortfall = `The ${kept} modes that were found hold only ${held.toPrecision(8)} of the energy.`
  return {
    ...result,
    errorBounds: singularValues.map((value) => Math.hypot(value, spectral) - value + rounding),
    missing,
    warnings: cutShort ? [...result.warnings, shortfall] : result.warnings,
  }
}
