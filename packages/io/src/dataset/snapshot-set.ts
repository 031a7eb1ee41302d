import type { DataOpener, DatasetFiles, InnerProduct, Logger, OpenFile } from '@subspan/core'
import { Alignment, gridChoice, type Snapshot } from './alignment'
import { findRuns } from './find'
import { withoutRepeats } from './once'
import { type Placement, placeFields } from './placement'
import { RemeshedFields } from './remeshed'
import { findShapes, hasOwnPoints } from './shapes'
import { SnapshotMatrix } from './snapshot-matrix'
import { readWeights, volumeWeights, withShapeWeights } from './weights'

/** Snapshots that stay in their files until they are read, and what they are. */
export interface SnapshotSet extends Placement {
  /** In the order of the snapshots. */
  readonly files: readonly OpenFile[]
  readonly snapshots: SnapshotMatrix
  readonly weights?: InnerProduct
  /** By field, as in `Dataset`. Empty if no snapshot was mapped. */
  readonly mappingErrors?: () => Record<string, number>
}

async function weightsOf(
  first: Snapshot,
  { fields }: Placement,
  mesh: OpenFile | undefined,
  weights: string,
  open: DataOpener,
): Promise<InnerProduct> {
  if (weights !== 'volumes') return readWeights(await open(weights), fields)
  if (mesh) return volumeWeights(mesh, fields)
  return volumeWeights(first.source.file, fields, (f) => gridChoice(first, f))
}

export async function snapshotSet(
  chosen: readonly Snapshot[],
  request: DatasetFiles,
  open: DataOpener,
  logger: Logger,
): Promise<SnapshotSet> {
  // The first file gives the order of the points, however the table orders the runs.
  const first = chosen.reduce((a, b) => (b.source.position < a.source.position ? b : a))
  const alignment = new Alignment(first, request, logger)
  const mesh = request.mesh ? await open(request.mesh) : undefined
  const placement = placeFields(alignment, mesh)
  const mayVary = request.shapes !== 'fixed' && hasOwnPoints(alignment, placement)
  const remeshed = new RemeshedFields(alignment, mayVary)
  remeshed.survey(chosen, logger)
  const shapes = findShapes(chosen, { alignment, remeshed, mayVary, asked: request.shapes, logger })
  const snapshots = new SnapshotMatrix(chosen, alignment, remeshed, shapes)
  if (request.missing === 'any') snapshots.dropAnyMissing()
  const set = {
    ...placement,
    ...(shapes && { fields: [...placement.fields, shapes.field] }),
    snapshots,
    files: [...new Set(chosen.map(({ source }) => source.file))],
    mappingErrors: () => remeshed.errors(),
  }
  if (!request.weights) {
    if (first.source.file.cellVolumes)
      logger.note('Every cell counts equally; --weights volumes weighs them.')
    return set
  }
  const weights = await weightsOf(first, placement, mesh, request.weights, open)
  return { ...set, weights: shapes ? withShapeWeights(weights, set.fields) : weights }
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
    { ...request, shapes: request.shapes ?? 'fixed' },
    open,
    quiet,
  )
}
