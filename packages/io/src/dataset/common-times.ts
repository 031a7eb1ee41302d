// Runs with different times, brought to the same ones.
import { InputError, type Logger, type MatrixSource } from '@subspan/core'
import { addScaled, column, columnRange, matrix } from '@subspan/linalg'
import type { Snapshot } from './alignment'
import type { Run } from './runs'
import { commonest, listed } from './shortfalls'
import { shown } from './times'

/** A state as a weighted sum of consecutive snapshots. */
export interface Stencil {
  readonly first: number
  readonly weights: readonly number[]
}

/** Of a step: times that differ by less are the same. */
const SLACK = 1e-3
const POINTS = 4
const READ_AT_ONCE = 16

const lastOf = ({ times }: Run): number => times[times.length - 1]

/** The snapshot at a time, or the cubic through the nearest four. */
function stencilAt(times: Float64Array, time: number): Stencil {
  let after = 1
  while (after < times.length - 1 && times[after] < time) after++
  const step = times[after] - times[after - 1]
  const same = [after - 1, after].find((j) => Math.abs(times[j] - time) <= SLACK * step)
  if (same !== undefined) return { first: same, weights: [1] }
  const first = Math.max(0, Math.min(after - POINTS / 2, times.length - POINTS))
  const nodes = [...times.subarray(first, first + POINTS)]
  const weightOf = (node: number): number =>
    nodes.reduce(
      (all, other) => (other === node ? all : (all * (time - other)) / (node - other)),
      1,
    )
  return { first, weights: nodes.map(weightOf) }
}

/** Within the span of all runs: the times that most runs have, and of those the fewest. */
export function commonTimes(runs: readonly Run[], logger: Logger): Float64Array {
  if (runs.every(({ times }) => times.length === 1)) return new Float64Array(1)
  const start = Math.max(...runs.map(({ times }) => times[0]))
  const end = Math.min(...runs.map(lastOf))
  const slack = (SLACK * (end - start)) / Math.max(...runs.map(({ times }) => times.length))
  const lists = runs
    .map(({ times }) => times.filter((time) => time >= start - slack && time <= end + slack))
    .filter(({ length }) => length > 1)
    .sort((a, b) => a.length - b.length)
  const spanOf = (run: Run): string => `${shown(run.times[0])} to ${shown(lastOf(run))}`
  const usual = commonest(runs.map(spanOf))
  const limiting = runs.filter(
    (run) => (run.times[0] === start || lastOf(run) === end) && spanOf(run) !== usual,
  )
  const odd = limiting.length > 0 ? limiting : runs.filter((run) => spanOf(run) !== usual)
  const spans = `${runs.find((run) => spanOf(run) === usual)?.name} spans t = ${usual}, but ${listed(odd.map((run) => `${run.name} ${spanOf(run)}`))}.`
  if (lists.length === 0)
    throw new InputError(`The runs have no two times in common: ${spans}`, {
      fix: 'Leave that out. For steady runs, take the last snapshot of each (--last).',
    })
  const keys = lists.map((times) => Array.from(times, shown).join())
  const times = lists[keys.indexOf(commonest(keys))]
  if (runs.some((run) => run.times[0] < start - slack || lastOf(run) > end + slack))
    logger.warn(
      `The model covers only t = ${shown(times[0])} to ${shown(times[times.length - 1])}: ${spans}`,
    )
  return times
}

/** For runs that are to join others, whose times are settled. */
export function requireSpan(runs: readonly Run[], times: Float64Array): void {
  const [first, last] = [times[0], times[times.length - 1]]
  const slack = (SLACK * (last - first)) / times.length
  const odd = runs.find((run) =>
    times.length === 1
      ? run.times.length > 1
      : run.times[0] > first + slack || lastOf(run) < last - slack,
  )
  if (odd)
    throw new InputError(
      `It spans t = ${shown(odd.times[0])} to ${shown(lastOf(odd))}, and the first runs ${times.length === 1 ? 'have one snapshot' : `${shown(first)} to ${shown(last)}`}.`,
      { file: odd.name },
    )
}

/** The snapshots that are needed, and how each run's states at these times follow from them. */
export function statesAt(
  runs: readonly Run[],
  times: Float64Array,
  logger: Logger,
): { snapshots: Snapshot[]; stencils?: Stencil[] } {
  if (times.length === 1) return { snapshots: runs.map(({ snapshots }) => snapshots[0]) }
  const each = runs.map((run) => Array.from(times, (time) => stencilAt(run.times, time)))
  const between = runs.filter((_, k) => each[k].some(({ weights }) => weights.length > 1))
  if (between.length === 0)
    return { snapshots: runs.flatMap((run, k) => each[k].map(({ first }) => run.snapshots[first])) }
  logger.warn(
    `The times of ${listed(between.map(({ name }) => name))} differ from the model's, and their states are interpolated by cubics in time.`,
  )
  let before = 0
  const stencils = runs.flatMap((run, k) => {
    const offset = before
    before += run.snapshots.length
    return each[k].map(({ first, weights }) => ({ first: offset + first, weights }))
  })
  return { snapshots: runs.flatMap(({ snapshots }) => snapshots), stencils }
}

/** The matrix with one column for each of these stencils. */
export function interpolated(snapshots: MatrixSource, stencils: readonly Stencil[]): MatrixSource {
  return {
    rows: snapshots.rows,
    cols: stencils.length,
    readBlock(out, row, firstColumn) {
      const wanted = stencils.slice(firstColumn, firstColumn + out.cols)
      const start = wanted.reduce((least, { first }) => Math.min(least, first), Infinity)
      const end = wanted.reduce(
        (most, { first, weights }) => Math.max(most, first + weights.length),
        0,
      )
      const buffer = matrix(out.rows, Math.min(READ_AT_ONCE, end - start))
      out.data.fill(0)
      for (let from = start; from < end; from += buffer.cols) {
        const block = columnRange(buffer, 0, Math.min(buffer.cols, end - from))
        snapshots.readBlock(block, row, from)
        for (const [j, { first, weights }] of wanted.entries()) {
          for (const [k, weight] of weights.entries()) {
            const at = first + k - from
            if (at >= 0 && at < block.cols) addScaled(column(out, j), weight, column(block, at))
          }
        }
      }
    },
  }
}
