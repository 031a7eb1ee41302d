import type { OutputHistories, Statistics } from '@subspan/core'
import type { Body } from './outputs'

const PERIODS = 5

/** When a series rises through `level`, by linear interpolation. */
function risingCrossings(times: Float64Array, values: Float64Array, level: number): number[] {
  const crossings: number[] = []
  for (let n = 1; n < times.length; n++) {
    if (!(values[n - 1] < level && values[n] >= level)) continue
    const share = (level - values[n - 1]) / (values[n] - values[n - 1])
    crossings.push(times[n - 1] + share * (times[n] - times[n - 1]))
  }
  return crossings
}

/** The mean from `from` to `to` of the broken line through the values. */
function meanOver(times: Float64Array, values: Float64Array, from: number, to: number): number {
  let area = 0
  for (let n = 1; n < times.length; n++) {
    const [start, end] = [Math.max(from, times[n - 1]), Math.min(to, times[n])]
    if (end <= start) continue
    const share = ((start + end) / 2 - times[n - 1]) / (times[n] - times[n - 1])
    area += (end - start) * (values[n - 1] + share * (values[n] - values[n - 1]))
  }
  return area / (to - from)
}

/** The largest value from `from` to `to`; at a peak, the top of the parabola through three values. */
function peakOver(times: Float64Array, values: Float64Array, from: number, to: number): number {
  let largest = Number.NEGATIVE_INFINITY
  for (let n = 0; n < times.length; n++) {
    if (times[n] < from || times[n] > to) continue
    const [rise, fall] = [values[n] - values[n - 1], values[n] - values[n + 1]]
    const excess = rise > 0 && fall >= 0 ? (rise - fall) ** 2 / (8 * (rise + fall)) : 0
    largest = Math.max(largest, values[n] + excess)
  }
  return largest
}

/** Over the last five whole periods of the lift, or as many as the run has. */
export function forceStatistics(
  { speed, length }: Body,
  times: Float64Array,
  { drag, lift }: OutputHistories,
): Statistics {
  if (times.length < 2) return {}
  const end = times[times.length - 1]
  const level = meanOver(times, lift, (times[0] + end) / 2, end)
  const crossings = risingCrossings(times, lift, level).slice(-(PERIODS + 1))
  const periods = crossings.length - 1
  const [from, to] = [crossings[0], crossings[periods]]
  const mean = (values: Float64Array): number => meanOver(times, values, from, to)
  const peak = (values: Float64Array): number => peakOver(times, values, from, to)
  const figures = {
    meanDrag: mean(drag),
    maxDrag: peak(drag),
    maxLift: peak(lift),
    liftAmplitude: (peak(lift) + peak(lift.map((value) => -value))) / 2,
    liftRms: Math.sqrt(mean(lift.map((value) => value ** 2)) - mean(lift) ** 2),
    strouhal: (length * periods) / (speed * (to - from)),
  }
  return periods > 0
    ? figures
    : Object.fromEntries(Object.keys(figures).map((name) => [name, null]))
}
