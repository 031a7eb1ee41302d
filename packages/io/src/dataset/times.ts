// The times of one run, and which of them to take.
import {
  type DataOpener,
  type DatasetFiles,
  InputError,
  type Logger,
  readContent,
} from '@subspan/core'
import { type Group, ownTime } from './grouping'
import { upright } from './parameters'
import { withoutRounding } from './rounded-times'

/** Snapshots with their times. */
export interface Series {
  readonly snapshots: Group
  readonly times: Float64Array
  /** False if the times only count the snapshots. */
  readonly isTimed: boolean
}

export async function readTimes(open: DataOpener, file: string): Promise<Float64Array> {
  const values = upright(readContent(await open(file), 'table'))
  if (values.cols === 1) return values.data
  throw new InputError(`It has ${values.cols} columns.`, { file, fix: 'Give one list of times.' })
}

export function pick(series: Series, positions: readonly number[]): Series {
  return {
    ...series,
    snapshots: positions.map((j) => series.snapshots[j]),
    times: Float64Array.from(positions, (j) => series.times[j]),
  }
}

export const shown = (time: number): number => Number(time.toPrecision(8))

/** Files of one state may be named in any order. Within longer ones, a time that falls is a restart. */
function risingPositions({ snapshots, times }: Series): number[] {
  if (
    snapshots.every((snapshot, j) => snapshot.source.count === 1 && ownTime(snapshot) === times[j])
  )
    return [...new Map(Array.from(times, (time, j) => [time, j])).values()].sort(
      (a, b) => times[a] - times[b],
    )
  const kept: number[] = []
  for (const [j, time] of times.entries()) {
    while (kept.length > 0 && times[kept[kept.length - 1]] >= time) kept.pop()
    kept.push(j)
  }
  return kept
}

/** Times that fall to the first again, or for good, are no restart. */
function requireRestart(times: Float64Array, kept: readonly number[]): void {
  const fall = times.findIndex((time, j) => j > 0 && time <= times[j - 1])
  const startsOver = times.some((time, j) => j > 1 && time <= times[0] && times[j - 1] > times[0])
  if (!startsOver && times[kept[kept.length - 1]] >= times[fall - 1] && kept.length > 1) return
  throw new InputError(`The times must rise, but ${times[fall]} follows ${times[fall - 1]}.`, {
    fix: 'If these are several runs, give one row of parameters for each. For steady runs, take the last snapshot of each (--last).',
  })
}

/** A run's snapshots at the given times, or else at their own, or else at 0, 1, 2, ... */
export function listedSeries(
  snapshots: Group,
  given?: Float64Array,
  fallback?: Float64Array,
): Series {
  const own = snapshots.map(ownTime)
  const hasOwn =
    !own.includes(undefined) && (own.length === 1 || own.some((time) => time !== own[0]))
  const times = given ?? (hasOwn ? Float64Array.from(own as number[]) : fallback)
  return {
    snapshots,
    times: times ?? Float64Array.from(snapshots.keys()),
    isTimed: times !== undefined,
  }
}

/** The same as one history: in the order of time, without what a restart replaced, and without rounding. */
export function risingSeries(listed: Series, logger: Logger): Series {
  const { times } = listed
  const kept = risingPositions(listed)
  if (kept.length === times.length && kept.some((position, j) => position !== j))
    logger.note('Taking the files in the order of their times.')
  if (kept.length < times.length) {
    requireRestart(times, kept)
    const fall = times.find((time, j) => j > 0 && time <= times[j - 1]) as number
    logger.note(
      `The times go back to ${shown(fall)}, as after a restart. The later states win, and ${times.length - kept.length} earlier ones are left out.`,
    )
  }
  const series = pick(listed, kept)
  const even = withoutRounding(series.times)
  if (even) logger.note('The times are equal steps that were rounded; taking them as exact.')
  return even ? { ...series, times: even } : series
}

/** Those from `from` to `to`, and of them every so many. */
export function selectTimes(series: Series, { from, to, every = 1 }: DatasetFiles): Series {
  const { times, snapshots } = series
  const sorted = times.toSorted()
  const [first, last] = [sorted[0], sorted[sorted.length - 1]]
  // It allows for times in single precision, and for a bound that is typed as the file rounded it.
  const slack = Math.max(2e-3 * ((last - first) / times.length), 1e-7 * Math.abs(last))
  const within = [...times.keys()].filter(
    (j) => times[j] >= (from ?? first) - slack && times[j] <= (to ?? last) + slack,
  )
  if (within.length > 0)
    return pick(
      series,
      within.filter((_, k) => k % every === 0),
    )
  throw new InputError(`Its times, from ${shown(first)} to ${shown(last)}, are all left out.`, {
    file: snapshots[0].source.file.path,
    fix: 'Check --from and --to.',
  })
}
