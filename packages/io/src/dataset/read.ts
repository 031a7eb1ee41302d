import { basename } from 'node:path'
import {
  type DataOpener,
  type Dataset,
  type DatasetFiles,
  InputError,
  type Logger,
  type RunFolder,
  readColumn,
  type SnapshotLayout,
} from '@subspan/core'
import { areEqual } from '../grid/match'
import { planeGeometry } from '../vtk/plane'
import { commonTimes, interpolated, requireSpan, statesAt } from './common-times'
import { filesWithin, findRuns, runsInFolders } from './find'
import { readOutputs } from './outputs'
import type { Run } from './runs'
import { type SnapshotSet, snapshotSet } from './snapshot-set'

/** A single field with the usual names is not listed, so that the first release can open its model. */
function layoutOf({ snapshots, fields, grid, weights }: SnapshotSet): SnapshotLayout {
  const first = readColumn(snapshots, 0)
  const missing = snapshots.missing()
  const { location, components } = fields.find((field) => field.location) ?? fields[0]
  const geometry = grid && location && planeGeometry(grid, location)
  const isPlain = fields.length === 1 && !fields[0].componentNames && (location || components === 1)
  return {
    name: fields.map(({ name }) => name).join(', '),
    first,
    ...(!isPlain && { fields }),
    ...(missing.length > 0 && { missing }),
    ...(grid && location && { mesh: { grid, location, components } }),
    ...(geometry && { geometry }),
    ...(weights && { weights }),
  }
}

async function datasetOf(
  runs: readonly Run[],
  times: Float64Array,
  request: DatasetFiles,
  open: DataOpener,
  logger: Logger,
): Promise<Dataset> {
  if (times.length > 1 && !runs[0].isTimed)
    logger.note(
      `No times${runs.length > 1 ? '' : ' or parameters'} are given; taking the times 0, 1, 2, ...`,
    )
  const { snapshots, stencils } = statesAt(runs, times, logger)
  const set = await snapshotSet(snapshots, request, open, logger)
  const layout = layoutOf(set)
  if (layout.missing)
    logger.note(
      `${layout.missing.length} of the ${layout.first.length} values are missing, and are left out.`,
    )
  const { rows, cols, readBlock } = set.snapshots
  return {
    points: runs.map(({ point }) => point),
    names: runs.map(({ name }) => name),
    times,
    states: stencils ? interpolated(set.snapshots, stencils) : { rows, cols, readBlock },
    mappingErrors: set.mappingErrors?.(),
    ...(request.outputs && { outputs: await readOutputs(open, request.outputs, runs, times) }),
    layout: { file: basename(set.files[0].path), content: layout },
  }
}

export async function readDataset(
  logger: Logger,
  request: DatasetFiles,
  open: DataOpener,
  defaultTimes?: Float64Array,
): Promise<Dataset> {
  const runs = await findRuns(request, { open, logger, defaultTimes, isOneRun: true })
  return datasetOf(runs, commonTimes(runs, logger), request, open, logger)
}

export async function readFolders(
  logger: Logger,
  files: DatasetFiles,
  folders: readonly RunFolder[],
  open: DataOpener,
  like?: Pick<Dataset, 'times' | 'layout'>,
): Promise<Dataset> {
  const inFirst = async (path?: string): Promise<string | undefined> =>
    path && path !== 'volumes' ? (await filesWithin(open, folders[0].folder, path))[0] : path
  const earlier = like?.layout?.content
  const hadShapes = earlier?.fields?.some(({ isGeometry }) => isGeometry)
  const request: DatasetFiles = {
    ...files,
    mesh: await inFirst(files.mesh),
    weights: await inFirst(files.weights),
    ...(earlier && { shapes: hadShapes ? 'predict' : 'fixed' }),
  }
  const runs = await runsInFolders(request, folders, { open, logger, isOneRun: true })
  if (like) requireSpan(runs, like.times)
  const dataset = await datasetOf(
    runs,
    like?.times ?? commonTimes(runs, logger),
    request,
    open,
    logger,
  )
  const none = new Int32Array(0)
  if (!earlier || areEqual(earlier.missing ?? none, dataset.layout?.content.missing ?? none))
    return dataset
  throw new InputError('It lacks other points than the first runs do.')
}
