import { basename } from 'node:path'
import {
  type DataOpener,
  type Dataset,
  type DatasetFiles,
  type Logger,
  readColumn,
  type SnapshotLayout,
} from '@subspan/core'
import { planeGeometry } from '../vtk/plane'
import { commonTimes, interpolated, statesAt } from './common-times'
import { readOutputs } from './outputs'
import { findRuns } from './runs'
import { type SnapshotSet, snapshotSet, withoutRepeats } from './snapshot-set'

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

export async function readDataset(
  given: Logger,
  request: DatasetFiles,
  open: DataOpener,
  defaultTimes?: Float64Array,
): Promise<Dataset> {
  const logger = withoutRepeats(given)
  const runs = await findRuns(request, { open, logger, defaultTimes, isOneRun: true })
  const times = commonTimes(runs, logger)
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
    ...(request.outputs && { outputs: await readOutputs(open, request.outputs, runs, times) }),
    layout: { file: basename(set.files[0].path), content: layout },
  }
}
