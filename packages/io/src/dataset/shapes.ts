// The points of meshes whose shape varies, as a last field of each snapshot.
import type { DatasetFiles, Logger, StateField, ViewGrid } from '@subspan/core'
import { concatenate } from '../grid/join'
import { matchInOrder } from '../grid/match'
import { stretched } from '../grid/stretch'
import { type Alignment, gridOf, NAMED_FILES, type Snapshot } from './alignment'
import type { Placement } from './placement'
import type { RemeshedFields } from './remeshed'

export interface ShapeSetting {
  readonly alignment: Alignment
  readonly remeshed: RemeshedFields
  /** False if the shape is to stay fixed, or cannot be told. */
  readonly mayVary: boolean
  readonly asked: DatasetFiles['shapes']
  readonly logger: Logger
}

export class Shapes {
  readonly field: StateField
  /** For each part, the points that were last read. */
  private readonly held: { match: object; points: Float64Array }[] = []

  constructor(
    private readonly alignment: Alignment,
    private readonly remeshed: RemeshedFields,
  ) {
    const count = alignment.parts.reduce((sum, f) => sum + this.reference(f).points.cols, 0)
    this.field = { name: 'points', components: 3, location: 'point', count, isGeometry: true }
  }

  /** Where each point of the first snapshot's mesh lies in this one. */
  pointsOf(snapshot: Snapshot): Float64Array {
    const parts = this.alignment.parts.map((f) => {
      const match = this.alignment.matchOf(snapshot, f)
      if (this.held[f]?.match !== match) this.held[f] = { match, points: this.read(snapshot, f) }
      return this.held[f].points
    })
    return concatenate(parts)
  }

  private reference(f: number): ViewGrid {
    return this.alignment.grids[f]() as ViewGrid
  }

  private read(snapshot: Snapshot, f: number): Float64Array {
    const { points } = this.reference(f)
    const { kind, shift } = this.alignment.matchOf(snapshot, f)
    if (shift) return (gridOf(snapshot, f) as ViewGrid).points.data
    const stretch = kind === 'different' ? this.remeshed.stretchOf(snapshot, f) : undefined
    return stretched(points, stretch).data
  }
}

/** Whether the points of the mesh that the fields are placed on are those of the snapshots' files. */
export function hasOwnPoints({ first, parts, grids }: Alignment, { grid }: Placement): boolean {
  const own = parts.map((f) => grids[f]() as ViewGrid)
  const count = own.reduce((sum, { points }) => sum + points.cols, 0)
  if (!grid || grid.points.cols !== count) return false
  const { location = 'point' } = first.source.fields[parts[0]].field ?? {}
  return (
    own.length > 1 || own[0] === grid || matchInOrder(own[0], grid, location).kind !== 'different'
  )
}

/** For each file whose mesh has moved, its first such snapshot, and how far. */
function movedMeshes(chosen: readonly Snapshot[], alignment: Alignment): [Snapshot, string][] {
  const byFile = new Map<Snapshot['source'], [Snapshot, string]>()
  for (const snapshot of chosen) {
    const matches = alignment.parts.map((f) => alignment.matchOf(snapshot, f))
    const shift = matches.find(({ kind }) => kind === 'moved')?.shift
    if (shift && !byFile.has(snapshot.source))
      byFile.set(snapshot.source, [snapshot, `${Number((100 * shift).toPrecision(2))}%`])
  }
  return [...byFile.values()]
}

/** The shapes, if they are to be predicted. Otherwise it warns of the meshes that have moved. */
export function findShapes(chosen: readonly Snapshot[], setting: ShapeSetting): Shapes | undefined {
  const { alignment, remeshed, mayVary, asked, logger } = setting
  const moved = movedMeshes(chosen, alignment)
  const differ = moved.length > 0 || remeshed.hasStretched
  if (mayVary && (differ || asked === 'predict')) {
    const example = moved.length > 0 ? `, as in ${moved[0][0].source.file.path}` : ''
    if (differ && !asked)
      logger.note(
        `The meshes differ in shape${example}, so their points are reduced with the fields. To keep the first mesh, give --shapes fixed.`,
      )
    return new Shapes(alignment, remeshed)
  }
  if (asked === 'predict')
    logger.warn('The shape is not predicted: the snapshots do not hold the points of the mesh.')
  for (const [snapshot, shift] of moved.slice(0, NAMED_FILES)) {
    const [own, first] = alignment.namesOf(snapshot)
    logger.warn(
      `The mesh of ${own} has the cells of ${first}, but its points have moved, by up to ${shift} of its size. Values are paired by their number; weights and written meshes are those of ${first}.`,
    )
  }
  return undefined
}
