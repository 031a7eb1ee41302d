import {
  columnsBetween,
  InputError,
  type LargeMatrix,
  matrixSourceOf,
  type OutputHistories,
} from '@subspan/core'
import { columnRange } from '@subspan/linalg'
import { pointsOf } from '../case/varied'
import type { FullRun } from '../results/simulation'
import type { CaseRuns } from '../simulation/case-runs'
import { groupRepeats } from '../trust/repeats'

/** With fewer distinct points than this, it is times that are held back. */
export const FEWEST_POINTS = 3

function outputsOf(
  { outputs }: FullRun,
  cut: (values: Float64Array) => Float64Array,
): OutputHistories {
  return Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, cut(values)]))
}

function earlyPart(run: FullRun, count: number): FullRun {
  const cut = (values: Float64Array): Float64Array => values.subarray(0, count)
  const states = columnsBetween(run.states, 0, count)
  return { ...run, times: cut(run.times), states, outputs: outputsOf(run, cut) }
}

/** The first state, which errors leave out, and those from `first` on. */
function latePart(run: FullRun, first: number): FullRun {
  const cut = (values: Float64Array): Float64Array => values.filter((_, j) => j === 0 || j >= first)
  const whole = matrixSourceOf(run.states)
  const states: LargeMatrix = {
    rows: whole.rows,
    cols: 1 + whole.cols - first,
    readBlock(out, row, column) {
      const head = column === 0 ? 1 : 0
      if (head) whole.readBlock(columnRange(out, 0, 1), row, 0)
      if (out.cols > head)
        whole.readBlock(columnRange(out, head, out.cols), row, first + column + head - 1)
    },
  }
  return { ...run, times: cut(run.times), states, outputs: outputsOf(run, cut) }
}

/** Trains on each run's first `count` snapshots, and tests on the rest. */
export function splitInTime(runs: readonly FullRun[], count: number): CaseRuns<FullRun> {
  return {
    train: runs.map((run) => earlyPart(run, count)),
    test: runs.map((run) => latePart(run, count)),
  }
}

/**
 * Holds back a share of the parameter points, evenly spread, each with all its repeats. Of one or
 * two points it holds back the last times. With a share of 0, the training runs are also the test.
 */
export function holdBack(runs: readonly FullRun[], share: number): CaseRuns<FullRun> {
  if (share === 0) return { train: runs, test: runs }
  const heldOf = (total: number): number =>
    Math.min(total - 2, Math.max(1, Math.round(share * total)))
  const groups = groupRepeats(pointsOf(runs))
  if (groups.length >= FEWEST_POINTS) {
    const held = heldOf(groups.length)
    const tested = Array.from(
      { length: held },
      (_, k) => groups[Math.floor(((k + 0.5) * groups.length) / held)],
    ).flat()
    return {
      train: runs.filter((_, run) => !tested.includes(run)),
      test: tested.map((run) => runs[run]),
    }
  }
  const count = runs[0].times.length
  if (count >= FEWEST_POINTS) return splitInTime(runs, count - heldOf(count))
  throw new InputError('There are too few snapshots to hold any back.', {
    path: ['test'],
    fix: 'Give 0.',
  })
}
