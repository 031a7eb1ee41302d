import {
  type DatasetFiles,
  type FieldLayout,
  type InnerProduct,
  InputError,
  type Logger,
  type OpenFile,
  type ViewGrid,
  withinFile,
} from '@subspan/core'
import { placeOnGrid } from '../vtk/placement'
import { compareNaturally } from './natural-order'
import { gatherSnapshots, type Snapshots } from './snapshots'
import { readWeights } from './weights'

export type Open = (reference: string) => Promise<OpenFile>

/** The mesh that snapshots lie on, and how. */
export interface Placement extends FieldLayout {
  readonly grid: ViewGrid
}

export interface SnapshotInput {
  /** In the order of the snapshots. */
  readonly files: readonly OpenFile[]
  readonly snapshots: Snapshots
  readonly innerProduct?: InnerProduct
  readonly placement?: Placement
}

function placementOf(
  snapshots: Snapshots,
  first: OpenFile,
  mesh?: OpenFile,
): Placement | undefined {
  const { field, unknowns } = snapshots
  const grid = withinFile((mesh ?? first).path, () => (mesh ?? (field && first))?.grid?.())
  if (!mesh) return grid && field && { ...field, grid }
  if (!grid) throw new InputError('It holds no mesh.', { file: mesh.path })
  return { ...withinFile(mesh.path, () => placeOnGrid(grid, unknowns)), grid }
}

function volumesOf(file: OpenFile): OpenFile {
  if (file.cellVolumes) return { ...file, name: undefined }
  throw new InputError('It has no cell volumes.', {
    file: file.path,
    fix: 'Give --weights a file, or name an OpenFOAM case with --mesh.',
  })
}

/**
 * From the names of files to their snapshots, which are read on request.
 *
 * @param expectedCount - How many snapshots there should be, if a table of parameters or times says.
 */
export async function openSnapshots(
  logger: Logger,
  request: DatasetFiles,
  open: Open,
  expectedCount?: number,
): Promise<SnapshotInput> {
  const references = [request.snapshots].flat()
  const ordered = references.toSorted(compareNaturally)
  if (ordered.some((reference, k) => reference !== references[k]))
    logger.note(`Taking the files in natural order, from ${ordered[0]} to ${ordered.at(-1)}.`)
  const files: OpenFile[] = []
  for (const reference of ordered) {
    const file = await open(reference)
    files.push({ ...file, name: file.name ?? request.field })
  }
  const snapshots = gatherSnapshots(files, logger, { orientation: request.along, expectedCount })
  const mesh = request.mesh ? await open(request.mesh) : undefined
  const input = { files, snapshots, placement: placementOf(snapshots, files[0], mesh) }
  if (!request.weights) {
    if (files[0].cellVolumes)
      logger.note('Every cell counts equally; --weights volumes weighs them.')
    return input
  }
  const weights =
    request.weights === 'volumes' ? volumesOf(mesh ?? files[0]) : await open(request.weights)
  return {
    ...input,
    innerProduct: readWeights(weights, { ...snapshots, field: input.placement ?? snapshots.field }),
  }
}
