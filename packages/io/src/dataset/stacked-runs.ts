import type { ArrayEntry, NumericEntry } from '@subspan/core'
import { allocate, elementCount } from '../limits'
import { fieldOf } from '../snapshots/layout'

/** The values with the two axes of runs and times slowest, and the others in their stored order. */
function gatherRuns(entry: ArrayEntry, runAxis: number, timeAxis: number): Float64Array {
  const { shape, order } = entry
  const fastestFirst = order === 'F' ? [...shape.keys()] : [...shape.keys()].reverse()
  const others = fastestFirst.filter((axis) => axis !== runAxis && axis !== timeAxis)
  const strides = shape.map(() => 0)
  let stride = 1
  for (const axis of [...others, timeAxis, runAxis]) {
    strides[axis] = stride
    stride *= shape[axis]
  }
  const stored = entry.read()
  const values = allocate(stored.length)
  for (let k = 0; k < stored.length; k++) {
    let [rest, target] = [k, 0]
    for (const axis of fastestFirst) {
      target += (rest % shape[axis]) * strides[axis]
      rest = Math.floor(rest / shape[axis])
    }
    values[target] = stored[k]
  }
  return values
}

/**
 * An array of runs x times x unknowns, as `predict --params` writes it, or with those two axes last
 * or swapped, as a matrix with one snapshot to a row. Undefined if no such axes have these lengths.
 */
export function stackedRuns(
  entry: NumericEntry,
  runs: number,
  length: number,
): ArrayEntry | undefined {
  if (entry.kind !== 'array' || fieldOf(entry) || entry.shape.length < 3) return undefined
  const { shape, order, name, type } = entry
  const last = shape.length - 1
  const leading = [
    [0, 1],
    [1, 0],
  ]
  const trailing = [
    [last, last - 1],
    [last - 1, last],
  ]
  const pairs = order === 'C' ? [...leading, ...trailing] : [...trailing, ...leading]
  const axes = pairs.find(([run, time]) => shape[run] === runs && shape[time] === length)
  if (!axes) return undefined
  const flat = {
    shape: [runs * length, elementCount(shape) / (runs * length)],
    order: 'C',
  } as const
  const read = (): Float64Array => gatherRuns(entry, axes[0], axes[1])
  return axes === pairs[0] ? { ...entry, ...flat } : { kind: 'array', name, type, ...flat, read }
}
