import type { TimeGrid, TrainingRun } from '@subspan/core'
import { columnRange } from '@subspan/linalg'

/** The snapshots of a run that span a window, and `overlap` more at each end. Shares its memory. */
export function runWithin(
  run: TrainingRun,
  { start, step, steps }: TimeGrid,
  overlap: number,
): TrainingRun {
  const slack = 1e-6 * step
  const { parameters, initialState, times, states } = run
  const atStart = times.findLastIndex((time) => time <= start + slack)
  const atEnd = times.findIndex((time) => time >= start + steps * step - slack)
  const first = Math.max(0, atStart - overlap)
  const end = atEnd < 0 ? times.length : Math.min(times.length, atEnd + 1 + overlap)
  return {
    parameters,
    initialState,
    times: times.subarray(first, end),
    states: columnRange(states, first, end),
  }
}
