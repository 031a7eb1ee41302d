import type { DataOpener, DatasetFiles, InnerProduct, Logger, OpenFile } from '@subspan/core'
import { Alignment, gridChoice, type Snapshot } from './alignment'
import { findRuns } from './find'
import { withoutRepeats } from './once'
import { type Placement, placeFields } from './placement'
import { SnapshotMatrix } from './snapshot-matrix'
import { readWeights, volumeWeights } from './weights'

/** Snapshots that stay in their files until they are read, and what they are. */
export interface SnapshotSet extends Placement {
  /** In the order of the snapshots. */
  readonly files: readonly OpenFile[]
  readonly snapshots: SnapshotMatrix
  readonly weights?: InnerProduct
  /** By field, as in `Dataset`, of the snapshots that have been read. Empty if none was mapped. */
  readonly mappingErrors?: () => Record<string, number>
}

export async function snapshotSet(
  chosen: readonly Snapshot[],
  request: DatasetFiles,
  open: DataOpener,
  logger: Logger,
): Promise<SnapshotSet> {
  // The first file gives the order of the points, however the table orders the runs.
  const first = chosen.reduce((a, b) => (b.source.position < a.source.position ? b : a))
  const { file } = first.source
  const alignment = new Alignment(first, request.match, logger)
  const snapshots = new SnapshotMatrix(chosen, alignment)
  if (request.missing === 'any') snapshots.dropAnyMissing()
  const mesh = request.mesh ? await open(request.mesh) : undefined
  const placement = placeFields(alignment, mesh)
  const set = {
    ...placement,
    snapshots,
    files: [...new Set(chosen.map(({ source }) => source.file))],
  }
  if (!request.weights) {
    if (file.cellVolumes) logger.note('Every cell counts equally; --weights volumes weighs them.')
    return set
  }
  const { fields } = placement
  if (request.weights !== 'volumes')
    return { ...set, weights: readWeights(await open(request.weights), fields) }
  const weights = mesh
    ? volumeWeights(mesh, fields)
    : volumeWeights(file, fields, (f) => gridChoice(first, f))
  return { ...set, weights }
}

/** Every snapshot that a request stands for, at its own time, for a decomposition. */
export async function openSnapshots(
  logger: Logger,
  request: DatasetFiles,
  open: DataOpener,
): Promise<SnapshotSet> {
  const quiet = withoutRepeats(logger)
  const runs = await findRuns(request, { open, logger: quiet, isOneRun: false })
  return snapshotSet(
    runs.flatMap(({ snapshots }) => snapshots),
    request,
    open,
    quiet,
  )
}
