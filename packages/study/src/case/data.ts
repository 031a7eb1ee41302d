import {
  columnBlocks,
  columnsBetween,
  DATASET,
  type Dataset,
  type DatasetFiles,
  InputError,
  isInMemory,
  type LargeMatrix,
  MISSING_ENTRIES,
  type Model,
  type ParameterValues,
  type PartSpec,
  type Registry,
  readColumn,
  readMatrix,
  type Services,
  type SnapshotLayout,
  STEADY_GRID,
  savedCount,
  storeColumns,
  type TimeGrid,
} from '@subspan/core'
import { fromRows } from '@subspan/linalg'
import type { FullRun } from '../results/simulation'
import { initialStateAt } from '../rom/start'
import { evaluateOutputs } from '../simulation/outputs'
import { HELD_SHARE } from '../simulation/sweep'
import { DEFAULT_DATASET, STAND_IN_MODEL } from './defaults'
import type { FileOpener } from './files'
import { tablePoints } from './table-points'

/**
 * In memory if there is room, and else in the store, which reads by rows as well as by columns.
 *
 * @param copies - How many such matrices will be held together.
 */
export function withinMemory({ store }: Services, states: LargeMatrix, copies = 1): LargeMatrix {
  const room = (HELD_SHARE * (store?.memory ?? Number.POSITIVE_INFINITY)) / copies
  if (!store || isInMemory(states) || 8 * states.rows * states.cols <= room)
    return readMatrix(states)
  const width = Math.max(1, Math.floor(room / (8 * states.rows)))
  return storeColumns(store.create(states.rows), (append) => {
    for (const { block } of columnBlocks(states, width)) append(block.data)
  })
}

/** @param defaultTimes - For files that give none. */
export async function readDataset(
  registry: Registry,
  files: DatasetFiles,
  open: FileOpener,
  defaultTimes?: Float64Array,
): Promise<Dataset> {
  if (registry.providers(DATASET).length === 0)
    throw new InputError('No plugin here reads snapshot files.', {
      fix: 'Give @subspan/io to the registry, or your own runs to fitRom or createTrainer.',
    })
  const reader = await registry.create(DATASET, DEFAULT_DATASET)
  const dataset = await reader.read(files, open, defaultTimes)
  return { ...dataset, states: withinMemory(registry.services, dataset.states) }
}

/** The model of data that come with no equations. */
export function standInModel({ layout, states, points, outputs }: Dataset): PartSpec {
  const file = layout?.file ?? 'data'
  const whole: SnapshotLayout = layout?.content ?? {
    name: 'state',
    first: readColumn(states, 0).slice(),
  }
  // As options, these are refused by a release that does not know them, and would otherwise be ignored.
  const { fields, missing, ...content } = whole
  return {
    use: STAND_IN_MODEL,
    layout: { file, content },
    parameters: points[0],
    ...(fields && { fields }),
    ...(missing && { missing: { file, content: missing } }),
    ...(outputs && { outputs: Object.keys(outputs[0]) }),
  }
}

/** Equal steps from the first of these times to the last, as many as they have. */
export function gridThrough(times: Float64Array): TimeGrid {
  const steps = times.length - 1
  if (steps === 0) return STEADY_GRID
  return {
    start: times[0],
    step: (times[steps] - times[0]) / steps,
    steps,
    saveEvery: 1,
    steady: false,
  }
}

export function savedTimes(grid: TimeGrid): Float64Array {
  return Float64Array.from(
    { length: savedCount(grid) },
    (_, j) => grid.start + Math.min(grid.steps, j * grid.saveEvery) * grid.step,
  )
}

function checkFit({ times, states, layout }: Dataset, model: Model, grid: TimeGrid): void {
  const missing = layout?.content.missing
  if (missing && !MISSING_ENTRIES.of(model))
    throw new InputError(
      `The snapshots lack ${missing.length} values, and the model needs them all.`,
      {
        fix: 'Fill them in, or leave out the model and use a surrogate.',
      },
    )
  if (states.rows !== model.size)
    throw new InputError(
      `The snapshots have ${states.rows} values, and the model has ${model.size}.`,
    )
  const [first, last] = [times[0], times[times.length - 1]]
  const end = grid.start + grid.steps * grid.step
  const slack = 1e-3 * grid.step
  if (
    grid.steady === (times.length === 1) &&
    Math.abs(first - grid.start) <= slack &&
    last <= end + slack
  )
    return
  const span = (steady: boolean, from: number, to: number): string =>
    steady ? 'steady' : `from ${from} to ${to}`
  throw new InputError(
    `The data are ${span(times.length === 1, first, last)}, and "time" is ${span(grid.steady, grid.start, end)}.`,
    { fix: 'Make "time" start with the data, and end no sooner.' },
  )
}

function pointsFor({ points }: Dataset, model: Model): ParameterValues[] {
  const names = Object.keys(points[0])
  if (names.length === 0) return points.map(() => model.parameters)
  const values = fromRows(points.map((point) => names.map((name) => point[name])))
  return tablePoints({ names, values }, model.parameters)
}

/** A dataset as runs of this model. They have no timing. */
export function runsOfDataset(data: Dataset, model: Model, grid: TimeGrid): FullRun[] {
  checkFit(data, model, grid)
  const { times } = data
  const sharedStart = model.initialStateParameters?.length === 0
  const start = sharedStart ? initialStateAt(model, model.parameters) : undefined
  return pointsFor(data, model).map((parameters, run) => {
    const states = columnsBetween(data.states, run * times.length, (run + 1) * times.length)
    const initialState = start ?? initialStateAt(model, parameters)
    model.setParameters(parameters)
    const outputs = data.outputs?.[run] ?? evaluateOutputs(model, { times, states })
    return { times, states, iterations: 0, parameters, initialState, outputs, seconds: 0 }
  })
}
