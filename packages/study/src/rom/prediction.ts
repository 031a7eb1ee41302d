import { decodeStates } from '@subspan/basis'
import {
  type OutputHistories,
  type ParameterValues,
  type RunFailure,
  stateAt,
  type TimeParallelRun,
  type Trajectory,
} from '@subspan/core'
import { addScaled, type Backend, column, distance, type Matrix, matrix } from '@subspan/linalg'
import type { PredictedError, RunStatus, Trust } from '../results/study'
import type { RomData } from './data'

/** The answer of a reduced model. Full states are rebuilt only on request. */
export interface Prediction {
  readonly parameters: ParameterValues
  readonly status: RunStatus
  readonly failure?: RunFailure
  readonly times: Float64Array
  readonly outputs: OutputHistories
  /** The coordinates in each time window that was reached. Neighbours share their common time. */
  readonly coordinates: readonly Trajectory[]
  readonly iterations: number
  /** Under an integrator that is parallel in time: how the last window went. */
  readonly timeParallel?: TimeParallelRun
  /** With a limiting stabilizer: how many of the evaluated states it changed. */
  readonly limited?: number
  /**
   * From the parameters to the coordinates and outputs. A model that samples in time stops at its
   * factored answer: `times`, `coordinates` and `outputs` are written out when first read.
   */
  readonly seconds: number
  /** From a model with an estimator, if the run finished. Its doubts are among the warnings. */
  readonly estimate?: PredictedError
  readonly warnings: readonly string[]
  /** How far to trust it. It is worked out when first read, and `seconds` leaves that out. */
  readonly trust: Trust
}

/** A prediction before it is given its trust. */
export type Unjudged = Omit<Prediction, 'trust'>

/** A result while it is being put together. */
export type Writable<Result> = { -readonly [Key in keyof Result]: Result[Key] }

/** What a prediction holds for each saved step. */
export type Histories = Pick<Prediction, 'times' | 'outputs' | 'coordinates'>

/** Histories that are computed once, when any is first read. */
export function onDemand(compute: () => Histories): Histories {
  let known: Histories | undefined
  const read = (): Histories => {
    known ??= compute()
    return known
  }
  return {
    get times() {
      return read().times
    },
    get outputs() {
      return read().outputs
    },
    get coordinates() {
      return read().coordinates
    },
  }
}

/** Joins one series for each window, leaving out the repeated first entry of the later ones. */
export function joinWindows(series: readonly Float64Array[]): Float64Array {
  if (series.length === 1) return series[0]
  const parts = series.map((values, window) => values.subarray(window === 0 ? 0 : 1))
  const joined = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0))
  let next = 0
  for (const part of parts) {
    joined.set(part, next)
    next += part.length
  }
  return joined
}

export interface WindowSpan {
  readonly window: number
  /** The positions in `times` from `start` up to, not including, `end`. */
  readonly start: number
  readonly end: number
}

/** Shares rising times among windows with these end times. The last takes all that remain. */
export function spansOf(times: Float64Array, ends: readonly number[]): WindowSpan[] {
  const slack = 1e-9 * Math.abs(ends[ends.length - 1] - times[0])
  const spans: WindowSpan[] = []
  let start = 0
  for (const [window, last] of ends.entries()) {
    let end = start
    while (end < times.length && (window === ends.length - 1 || times[end] <= last + slack)) end++
    if (end > start) spans.push({ window, start, end })
    start = end
  }
  return spans
}

function coordinatesAt(saved: Trajectory, times: Float64Array): Matrix {
  if (times.length === saved.times.length && distance(times, saved.times) === 0) return saved.states
  const coordinates = matrix(saved.states.rows, times.length)
  for (const [j, time] of times.entries()) stateAt(saved, time, column(coordinates, j))
  return coordinates
}

/** Full states at rising times, linear between the saved ones. */
export function rebuildStates(
  linalg: Backend,
  data: RomData,
  prediction: Pick<Prediction, 'coordinates'>,
  initialState: Float64Array,
  times: Float64Array,
): Matrix {
  const ends = prediction.coordinates.map((part) => part.times[part.times.length - 1])
  const spans = spansOf(times, ends)

  function statesOf({ window, start, end }: WindowSpan): Matrix {
    const { basis } = data.windows[window]
    const coordinates = coordinatesAt(prediction.coordinates[window], times.subarray(start, end))
    const states = decodeStates(linalg, basis, coordinates, { initialState })
    const { times: saved, remainder } = prediction.coordinates[window]
    for (let j = start; remainder && j < end; j++)
      addScaled(
        column(states, j - start),
        1,
        stateAt({ times: saved, states: remainder }, times[j]),
      )
    return states
  }

  if (spans.length === 1) return statesOf(spans[0])
  const result = matrix(data.unknowns, times.length)
  for (const span of spans) result.data.set(statesOf(span).data, span.start * data.unknowns)
  return result
}
