import { SAME_RUN } from '../errors/baseline'
import { percent } from '../simulation/describe'
import type { RunSummary } from './study'

/** Errors closer than this ratio are a draw, and below the second they are rounding. */
const DRAW = 1.1
const ROUNDING = 1e-9

function largest(values: readonly (number | null)[]): number {
  return Math.max(0, ...values.map((value) => value ?? 0))
}

/** Whether plain interpolation is clearly the more accurate. */
export function losesTo(worst: number, baseline: number): boolean {
  return worst > ROUNDING && worst > DRAW * baseline
}

/** The one model of `auto` or `fit` needs no name. */
export function subjectOf(name: string): string {
  return name === 'model' ? 'The reduced model' : `The reduced model ${name}`
}

/** What a user must know of one reduced model's finished runs, a sentence each. */
export function shortcomings(runs: readonly RunSummary[], accuracy: number): string[] {
  const finished = runs.filter(({ failure }) => !failure)
  if (finished.length === 0) return []
  const subject = subjectOf(finished[0].rom)
  const worst = finished.reduce((a, b) =>
    (b.error.worst ?? 0) > (a.error.worst ?? 0) ? b : a,
  ).error
  const rivalled = finished.filter(({ baseline }) => baseline.method !== SAME_RUN)
  const own = largest(rivalled.map(({ error }) => error.worst))
  const plain = largest(rivalled.map(({ baseline }) => baseline.worst))
  const total = (part: 'full' | 'online'): number =>
    finished.reduce((sum, { seconds }) => sum + seconds[part], 0)
  const milliseconds = (part: 'full' | 'online'): number =>
    Number(((1000 * total(part)) / finished.length).toPrecision(3))
  const lines = [
    (worst.worst ?? 0) > accuracy &&
      `${subject} is ${percent(worst.worst ?? 0)} off in ${worst.worstField}, beyond its accuracy of ${percent(accuracy)}.`,
    losesTo(own, plain) &&
      `${subject} loses to plain interpolation of the same runs: its worst error is ${percent(own)}, against ${percent(plain)}.`,
    total('full') > 0 &&
      total('online') > total('full') &&
      `${subject} is slower than the full model: an answer takes ${milliseconds('online')} ms, against ${milliseconds('full')} ms.`,
  ]
  return lines.filter((line) => typeof line === 'string')
}
