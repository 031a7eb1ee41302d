import {
  type Dataset,
  type DatasetFiles,
  INTEGRATOR,
  InputError,
  MODEL,
  type PartSpec,
  type Registry,
  withinKey,
} from '@subspan/core'
import { gridThrough, readDataset, savedTimes, standInModel } from './data'
import { DEFAULT_INTEGRATORS } from './defaults'
import { type FileOpener, resolveWithFiles, underKey } from './files'
import type { CaseEntry } from './schema'
import { resolveTime, type Timing } from './time'

/** Where a case's snapshots come from: a model to simulate, data, or data and their model. */
export interface Origin {
  readonly spec: PartSpec
  readonly timing: Timing
  readonly data?: Dataset
}

function missing(key: string): InputError {
  return new InputError('This key is required.', { path: [key], fix: `Add "${key}".` })
}

function refuseBesideData({ parameters, spinUp, model, roms }: CaseEntry): void {
  const isSimulated = Object.values(parameters).some(Boolean)
  const stray = (spinUp && 'spinUp') || (isSimulated && 'parameters')
  if (stray)
    throw new InputError('A case with "data" simulates nothing.', {
      path: [stray],
      fix: 'Remove this key.',
    })
  const projected = Object.keys(roms).find((name) => roms[name].projection)
  if (model || !projected) return
  throw new InputError('A projection needs equations, and the case has no "model".', {
    path: ['roms', projected, 'projection'],
    fix: 'Add the model, or use "surrogate" in its place.',
  })
}

function filesOf(
  { test: _, fields, ...files }: NonNullable<CaseEntry['data']>,
  hasModel: boolean,
): DatasetFiles {
  if (fields && files.field)
    throw new InputError('This is the same as "field".', {
      path: ['data', 'fields'],
      fix: 'Give one of them.',
    })
  if (files.outputs && hasModel)
    throw new InputError('A model has outputs of its own.', {
      path: ['data', 'outputs'],
      fix: 'Remove this key, or the model.',
    })
  return { ...files, field: files.field ?? fields }
}

/** @param given - The snapshots of the case's `data`, if they have been read. */
export async function resolveOrigin(
  registry: Registry,
  entry: CaseEntry,
  open: FileOpener,
  given?: Dataset,
): Promise<Origin> {
  const { model, time } = entry
  const spec =
    model && (await withinKey(['model'], () => resolveWithFiles(registry, open, MODEL, model)))
  const timing = time && (await withinKey(['time'], () => resolveTime(registry, time)))
  if (spec && !timing) throw missing('time')
  if (!entry.data) {
    if (!spec || !timing) throw missing('model')
    return { spec, timing }
  }
  refuseBesideData(entry)
  const files = filesOf(entry.data, model !== undefined)
  const data =
    given ??
    (await withinKey(['data'], () =>
      underKey(() =>
        readDataset(registry, files, open, timing ? savedTimes(timing.grid) : undefined),
      ),
    ))
  return {
    spec: spec || standInModel(data),
    timing: timing || timingOfData(registry, data.times),
    data,
  }
}

export function timingOfData(registry: Registry, times: Float64Array): Timing {
  const grid = gridThrough(times)
  const id = DEFAULT_INTEGRATORS[grid.steady ? 'steady' : 'unsteady']
  return { integrator: registry.resolve(INTEGRATOR, id), grid }
}
