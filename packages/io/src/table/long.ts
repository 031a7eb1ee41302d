import { InputError } from '@subspan/core'

// Tables with a column of times: a row for each time, or for each point at each time.

export interface TimeGroups {
  /** Rising. */
  readonly times: readonly number[]
  /** The rows at each time. */
  readonly rows: readonly (readonly number[])[]
}

export function groupByTime(column: Float64Array): TimeGroups {
  const groups = new Map<number, number[]>()
  for (const [row, time] of column.entries()) {
    if (!Number.isFinite(time)) throw new InputError(`The time in row ${row + 1} is ${time}.`)
    const group = groups.get(time)
    if (group) group.push(row)
    else groups.set(time, [row])
  }
  const sorted = [...groups].sort(([a], [b]) => a - b)
  return { times: sorted.map(([time]) => time), rows: sorted.map(([, rows]) => rows) }
}

function usualLength(rows: TimeGroups['rows']): number {
  const counts = new Map<number, number>()
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1)
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0]
}

/** `rows` in the order that gives the keys of `first`; undefined if they are other places. */
function matchRows(
  first: readonly number[],
  rows: readonly number[],
  keys: readonly Float64Array[],
): readonly number[] | undefined {
  if (keys.length === 0) return undefined
  if (keys.every((key) => rows.every((row, i) => key[row] === key[first[i]]))) return rows
  const keyOf = (row: number): string => keys.map((key) => key[row]).join()
  const byKey = new Map(rows.map((row) => [keyOf(row), row]))
  const matched = first.map((row) => byKey.get(keyOf(row)) ?? -1)
  return matched.includes(-1) || new Set(matched).size < rows.length ? undefined : matched
}

/**
 * The rows of every time in turn, with the places in the order of the first. Where a restart has
 * written a time again, the later rows win.
 *
 * @param keys - Sets of columns that may identify a place, the surest first.
 */
export function alignRows(
  { times, rows }: TimeGroups,
  keys: readonly (readonly Float64Array[])[],
): Int32Array {
  const count = usualLength(rows)
  const first = rows.find(({ length }) => length === count) ?? []
  const match = (group: readonly number[]): readonly number[] | undefined =>
    keys.reduce<readonly number[] | undefined>(
      (found, key) => found ?? matchRows(first, group, key),
      undefined,
    )
  const aligned = new Int32Array(count * times.length)
  for (const [step, group] of rows.entries()) {
    const latest = group.slice(-count)
    const matched = group.length < count ? undefined : match(latest)
    if (group.length !== count && !matched) {
      throw new InputError(
        `Time ${times[step]} has ${group.length} rows, and time ${times[rows.indexOf(first)]} has ${count}.`,
        { fix: 'Give the same points at every time.' },
      )
    }
    aligned.set(matched ?? latest, step * count)
  }
  return aligned
}
