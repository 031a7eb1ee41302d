import type { SurrogateData, SurrogatePredictor } from '@subspan/core'
import { column, columnRange, distance, fromColumns, norm } from '@subspan/linalg'

const EARLY_SHARE = 1 - 1 / 5

export function chooseRuns(data: SurrogateData, wanted: (run: number) => boolean): SurrogateData {
  const runs = [...data.coordinates.keys()].filter(wanted)
  return {
    points: fromColumns(runs.map((run) => column(data.points, run))),
    times: data.times,
    coordinates: runs.map((run) => data.coordinates[run]),
  }
}

/** All but the last fifth of the times, and no fewer than `least`. */
export function earlyPart(data: SurrogateData, least: number): SurrogateData {
  const count = Math.max(least, Math.floor(data.times.length * EARLY_SHARE))
  return {
    points: data.points,
    times: data.times.subarray(0, count),
    coordinates: data.coordinates.map((run) => columnRange(run, 0, count)),
  }
}

/** Over every run. Infinite if a prediction fails. */
export function squaredMiss(predict: SurrogatePredictor, data: SurrogateData): number {
  let sum = 0
  for (const [k, { data: expected }] of data.coordinates.entries()) {
    const { states, failure } = predict(column(data.points, k), data.times)
    if (failure || !Number.isFinite(norm(states.data))) return Number.POSITIVE_INFINITY
    sum += distance(states.data, expected) ** 2
  }
  return sum
}
