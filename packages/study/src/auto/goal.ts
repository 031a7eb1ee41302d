import { InputError } from '@subspan/core'
import { type Check, DEFAULT_ACCURACY } from '../trust/evidence'

export type Errors = Pick<Check, 'worst' | 'relative'>

/** What a search is to reach. At least one of the two is set. */
export interface Goal {
  /** Bounds `error.worst`. */
  readonly accuracy?: number
  /** Bounds `error.relative`. */
  readonly tolerance?: number
}

const USUAL_ACCURACY = 0.03
/**
 * The share of each bound that a model may use at the validation points. That of the accuracy
 * leaves room for `upper`, so that most answers are `good`.
 */
const MARGIN = { accuracy: 0.6, tolerance: 0.8 }

export function goalOf({ accuracy, tolerance }: Goal, ofCase?: number): Goal {
  for (const [noun, bound] of Object.entries({ accuracy, 'relative tolerance': tolerance })) {
    if (bound === undefined || (bound > 0 && bound < 1)) continue
    throw new InputError(`${bound} is no ${noun}.`, {
      fix: 'Give a number between 0 and 1, such as 1e-2.',
    })
  }
  const wanted = accuracy ?? ofCase ?? (tolerance === undefined ? USUAL_ACCURACY : undefined)
  return { ...(wanted && { accuracy: wanted }), ...(tolerance && { tolerance }) }
}

/** The error that a search reports, the bound on it, and what that is at the validation points. */
export function measureOf({ accuracy, tolerance = 0 }: Goal): {
  measure: keyof Errors
  bound: number
  target: number
} {
  if (accuracy) return { measure: 'worst', bound: accuracy, target: MARGIN.accuracy * accuracy }
  return { measure: 'relative', bound: tolerance, target: MARGIN.tolerance * tolerance }
}

/** At most 1 if the bounds hold with their margins. */
export function boundScore(
  { accuracy = Infinity, tolerance = Infinity }: Goal,
  errors: Errors,
): number {
  if (!Number.isFinite(errors.worst + errors.relative)) return Infinity
  return Math.max(
    errors.worst / (MARGIN.accuracy * accuracy),
    errors.relative / (MARGIN.tolerance * tolerance),
  )
}

/** At most 1 if every field is sound as well. A tolerance alone would pass a small field that is wholly wrong. */
export function scoreOf(goal: Goal, errors: Errors): number {
  const soundness = errors.worst / (MARGIN.tolerance * DEFAULT_ACCURACY)
  return Math.max(boundScore(goal, errors), goal.accuracy ? 0 : soundness)
}

export function meets(
  { accuracy = Infinity, tolerance = Infinity }: Goal,
  { worst, relative }: Errors,
): boolean {
  return Number.isFinite(relative) && worst <= accuracy && relative <= tolerance
}

export function largestErrors(all: readonly Errors[]): Errors {
  return {
    worst: Math.max(0, ...all.map(({ worst }) => worst)),
    relative: Math.max(0, ...all.map(({ relative }) => relative)),
  }
}
