import { MODES } from './candidate'
import { boundScore, type Goal, measureOf, meets } from './goal'
import type { Findings } from './search'
import type { Trial } from './trials'

const errorOf = ({ summary }: Trial): number => summary.error ?? Number.POSITIVE_INFINITY

/** The chosen trial, and those that no other beats in both error and time; from the fastest. */
export function frontOf(trials: readonly Trial[], chosen?: Trial): Trial[] {
  // Equal errors mean one model, under a setting that it ignores: the first stands for all.
  const all = chosen ? [chosen, ...trials] : trials
  const distinct = all.filter(
    (trial, i) => all.findIndex((other) => errorOf(other) === errorOf(trial)) === i,
  )
  const front: Trial[] = []
  let lowest = Number.POSITIVE_INFINITY
  for (const trial of distinct.sort((a, b) => a.seconds - b.seconds)) {
    if (errorOf(trial) < lowest || trial === chosen) front.push(trial)
    lowest = Math.min(lowest, errorOf(trial))
  }
  return front
}

/** Times, and errors, closer than these ratios are not told apart. */
const NOISE = { seconds: 1.07, score: 1.05 }

export function least(trials: readonly Trial[], key: (trial: Trial) => number): Trial | undefined {
  return trials.toSorted((a, b) => key(a) - key(b))[0]
}

/**
 * The fastest that reaches the goal, or a more accurate one as fast. Failing that, the soundest
 * within the bounds, or one as sound and faster. Failing that, the closest to the bounds.
 */
export function choose(trials: readonly Trial[], goal: Goal): Trial | undefined {
  const finished = trials.filter(({ score }) => Number.isFinite(score))
  const reached = finished.filter(({ score }) => score <= 1)
  const fastest = least(reached, ({ seconds }) => seconds)
  if (fastest)
    return least(
      reached.filter(({ seconds }) => seconds <= NOISE.seconds * fastest.seconds),
      errorOf,
    )
  const withMargin = finished.filter(({ errors }) => boundScore(goal, errors) <= 1)
  const bounded =
    withMargin.length > 0 ? withMargin : finished.filter(({ errors }) => meets(goal, errors))
  const soundest = least(bounded, ({ score }) => score)
  if (soundest)
    return least(
      bounded.filter(({ score }) => score <= NOISE.score * soundest.score),
      ({ seconds }) => seconds,
    )
  return least(finished, ({ errors }) => boundScore(goal, errors))
}

const digits = (error: number): string => error.toExponential(1)

/** Why no model met the goal at the validation points, and what would change that. */
export function adviceOn(
  { trials, chosen, fit, outOfTime }: Findings,
  goal: Goal,
  moreRuns: string,
): string[] {
  const { measure } = measureOf(goal)
  const count = (...statuses: string[]): number =>
    trials.filter(({ summary }) => statuses.includes(summary.status)).length
  const limitedByData = !meets(goal, fit.errors)
  const remedy =
    fit.modes === MODES.at(-1) ? 'Narrow the parameter range, or shorten the time.' : moreRuns
  const unstable = count('diverged', 'unconverged')
  const advice = [
    limitedByData &&
      `The basis is the limit: its best fit to the validation runs is off by ${digits(fit.errors[measure])}. ${remedy}`,
    (outOfTime || count('cut off') > 0) &&
      !limitedByData &&
      'Some candidates had too little time. Raise the budget.',
    !limitedByData &&
      chosen &&
      `The basis fits to ${digits(fit.errors[measure])}, so the loss is in the model on it. ${moreRuns}`,
    unstable > 0 &&
      unstable >= count('ok') &&
      `${unstable} of ${trials.length} candidates did not finish. Try an implicit integrator, or a stabilizer with options of your own.`,
    trials.length === 0 && !outOfTime && 'No registered method accepts this model without options.',
  ]
  return advice.filter((line) => typeof line === 'string')
}
