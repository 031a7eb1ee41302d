import {
  continueTimes,
  type Dataset,
  InputError,
  type Registry,
  type TimeGrid,
  withinKey,
} from '@subspan/core'
import { firstNonFinite } from '@subspan/linalg'
import { gridThrough } from '../case/data'
import { refuseFiles } from '../case/files'
import { type Case, resolveCaseIn } from '../case/resolve'
import type { CaseInput } from '../case/schema'
import type { FullRun } from '../results/simulation'
import type { CaseRuns } from '../simulation/case-runs'

export type DataCase = Case & { readonly data: CaseRuns<FullRun> }

function checkOutputs({ points, times, outputs }: Dataset): void {
  if (!outputs) return
  const names = Object.keys(outputs[0] ?? {})
  const isWhole = (history?: Float64Array): boolean =>
    history?.length === times.length && firstNonFinite(history) < 0
  const odd = points.findIndex((_, run) => !names.every((name) => isWhole(outputs[run]?.[name])))
  if (odd >= 0)
    throw new InputError(
      `Run ${odd}, counting from 0, does not give a number at each time for: ${names.join(', ')}.`,
    )
}

function checkDataset({ points, times, states }: Dataset): void {
  if (points.length === 0 || times.length === 0 || points.length * times.length !== states.cols)
    throw new InputError(
      `There are ${states.cols} snapshots, and ${points.length} points of ${times.length} times.`,
      { fix: 'Give one column for each time of each run. Steady data have the one time 0.' },
    )
  if (firstNonFinite(times) >= 0 || times.some((time, j) => j > 0 && time <= times[j - 1]))
    throw new InputError('The times must rise.')
  const names = Object.keys(points[0])
  const odd = points.findIndex(
    (point) =>
      Object.keys(point).length !== names.length ||
      !names.every((name) => Number.isFinite(point[name])),
  )
  if (odd >= 0)
    throw new InputError(
      `Point ${odd}, counting from 0, does not give a number for just these: ${names.join(', ')}.`,
    )
}

/** The case of a dataset, as yet without reduced models. */
export async function caseOfDataset(
  registry: Registry,
  dataset: Dataset,
  { test = 0, ...keys }: Pick<CaseInput, 'name' | 'accuracy'> & { test?: number },
): Promise<DataCase> {
  checkDataset(dataset)
  checkOutputs(dataset)
  const input = { ...keys, data: { snapshots: 'dataset', test } }
  return (await resolveCaseIn(registry, input, {
    defaultName: 'data',
    open: refuseFiles,
    dataset,
  })) as DataCase
}

/** The grid of the data, continued at their usual spacing until it reaches `end`. */
export function gridUpTo(grid: TimeGrid, times: Float64Array, end: number): TimeGrid {
  const last = times[times.length - 1]
  return withinKey(['end'], () => {
    if (grid.steady) throw new InputError('Steady data have no time.', { fix: 'Leave it out.' })
    if (!(end >= last))
      throw new InputError(`The data reach ${last}.`, { fix: 'Give a later time.' })
    return gridThrough(continueTimes(times, end))
  })
}
