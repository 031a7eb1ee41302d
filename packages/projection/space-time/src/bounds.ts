import type { MultistepScheme, TimeGrid } from '@subspan/core'
import { depthOf, formulaAt } from './scheme'

/** The constants in the error bounds of unweighted space-time LSPG, for a model with M = I. */
export interface StabilityConstants {
  /** Kr, eq. (6.3): |x - x_ROM| <= |r| / Kr (Corollary 6.6). No bound holds unless it is positive. */
  readonly lower: number
  /** Lr, eq. (6.2). */
  readonly upper: number
  /** Lr / Kr, eq. (6.6): the error over the best in the basis, in the norm over all steps. */
  readonly overAllSteps: number
  /** sqrt(steps) Lr / Kr, eq. (6.7): the same for the largest error at any step. */
  readonly atAnyStep: number
}

/**
 * Choi and Carlberg, "Space-time least-squares Petrov-Galerkin projection for nonlinear model
 * reduction", section 6. The two factors are infinite where the bounds do not hold.
 *
 * @param lipschitz - A Lipschitz constant of f in the state.
 */
export function stabilityConstants(
  scheme: MultistepScheme,
  { step, steps }: Pick<TimeGrid, 'step' | 'steps'>,
  lipschitz: number,
): StabilityConstants {
  const alphas = gramBands(scheme, steps, 'alpha')
  const spread = step * lipschitz * singularValue(gramBands(scheme, steps, 'beta'), 'largest')
  const lower = singularValue(alphas, 'smallest') - spread
  const upper = singularValue(alphas, 'largest') + spread
  const overAllSteps = lower > 0 ? upper / lower : Number.POSITIVE_INFINITY
  return { lower, upper, overAllSteps, atAnyStep: Math.sqrt(steps) * overAllSteps }
}

/** T^T T for the triangular matrix T of the coefficients; `bands[d][i]` is entry (i, i - d). */
function gramBands(scheme: MultistepScheme, steps: number, key: 'alpha' | 'beta'): Float64Array[] {
  const bands = Array.from({ length: depthOf(scheme) + 1 }, () => new Float64Array(steps))
  for (let n = 0; n < steps; n++) {
    const row = formulaAt(scheme, n + 1)[key].slice(0, n + 1)
    for (const [lag, weight] of row.entries()) {
      for (let other = lag; other < row.length; other++)
        bands[other - lag][n - lag] += weight * row[other]
    }
  }
  return bands
}

const BISECTIONS = 80

/** By bisection: G - s I is positive definite below the spectrum, and s I - G above it. */
function singularValue(bands: readonly Float64Array[], end: 'smallest' | 'largest'): number {
  const sign = end === 'smallest' ? 1 : -1
  let low = 0
  let high = 2 * bands.length * bands[0].reduce((most, value) => Math.max(most, value), 0)
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2
    if (isDefinite(bands, sign, middle) === (end === 'smallest')) low = middle
    else high = middle
  }
  return Math.sqrt(end === 'smallest' ? low : high)
}

/** Whether sign (G - shift I) has a Cholesky factor. */
function isDefinite(bands: readonly Float64Array[], sign: number, shift: number): boolean {
  const depth = bands.length - 1
  const factor = bands.map(({ length }) => new Float64Array(length))
  for (let i = 0; i < bands[0].length; i++) {
    const reach = Math.min(depth, i)
    for (let d = reach; d >= 0; d--) {
      let sum = sign * (bands[d][i] - (d === 0 ? shift : 0))
      for (let e = d + 1; e <= reach; e++) sum -= factor[e][i] * factor[e - d][i - d]
      if (d === 0 && !(sum > 0)) return false
      factor[d][i] = d === 0 ? Math.sqrt(sum) : sum / factor[0][i - d]
    }
  }
  return true
}
