import type { Matrix } from '@subspan/linalg'
import { type LargeMatrix, readColumn } from '../storage/large-matrix'
import type { StepFailure } from './integrator'

/** How a run that was parallel in time went. Plain data. */
export interface TimeParallelRun {
  readonly intervals: number
  readonly threads: number
  /** Passes over the intervals, after the first. */
  readonly corrections: number
  /** The largest relative jump between intervals, after each pass. */
  readonly jumps: readonly number[]
  /** Counted in time steps, given a processor for each interval. */
  readonly modelledSpeedup: number
  /** The seconds of the intervals' last runs, which make one serial run, over the seconds of all. */
  readonly measuredSpeedup: number
}

/** Why, and at which step, a run stopped early. */
export interface RunFailure extends StepFailure {
  /** The step that failed, counted from 1, and the time that it was to reach. */
  readonly step: number
  readonly time: number
  /** Of a program whose steps are not seen: all that can be said, as it follows the run's name. */
  readonly summary?: string
}

/** Saved states, one to a column. After a failure, those up to the last good step. Plain data. */
export interface Trajectory {
  readonly times: Float64Array
  readonly states: Matrix
  readonly iterations: number
  readonly failure?: RunFailure
  /** Of a reduced model that refines its basis: each full state less the one its coordinates give. */
  readonly remainder?: Matrix
  /** Of the same: the mean size of the basis over all iterations, and how often it was refined. */
  readonly refinement?: { readonly meanModes: number; readonly refinements: number }
  /** Of a reduced model: how many of the states that it evaluated a limiter changed, if any. */
  readonly limited?: number
  /** Of a steady reduced model: the coordinates that it started from. */
  readonly guess?: Float64Array
  readonly timeParallel?: TimeParallelRun
}

/** A sentence such as "diverged at step 12 (t = 0.3): negative pressure in p at index 40". */
export function describeFailure(failure: RunFailure): string {
  const { status, step, time, cause, field, index, summary } = failure
  if (summary) return summary
  const verb = status === 'diverged' ? 'diverged' : 'did not converge'
  const where = [field && ` in ${field}`, index !== undefined && ` at index ${index}`].filter(
    Boolean,
  )
  return `${verb} at step ${step} (t = ${Number(time.toPrecision(6))}): ${cause}${where.join('')}`
}

/** The state at `time`: linear between saved states, constant beyond them. */
export function stateAt(
  { times, states }: { readonly times: Float64Array; readonly states: LargeMatrix },
  time: number,
  out: Float64Array = new Float64Array(states.rows),
): Float64Array {
  let low = 0
  let high = times.length - 1
  while (high - low > 1) {
    const middle = (low + high) >>> 1
    if (times[middle] <= time) low = middle
    else high = middle
  }
  const share = high === low ? 0 : (time - times[low]) / (times[high] - times[low])
  // Times that differ by rounding alone name the same saved state.
  if (share < 1e-9 || share > 1 - 1e-9) {
    out.set(readColumn(states, share < 0.5 ? low : high))
    return out
  }
  const before = readColumn(states, low)
  const after = readColumn(states, high)
  for (let i = 0; i < out.length; i++) out[i] = before[i] + share * (after[i] - before[i])
  return out
}
