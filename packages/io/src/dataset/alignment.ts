import {
  type DatasetFiles,
  type GridChoice,
  InputError,
  type Logger,
  lazy,
  type ViewGrid,
  withinFile,
} from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { type Match, matchGrids, matchInOrder } from '../grid/match'
import { hasCells, placeCount } from '../grid/places'
import type { LayoutReader } from '../snapshots/blocks'
import { requireAlike } from '../snapshots/snapshots'
import type { SnapshotFile } from './files'

/** One snapshot: a file, and a position among its snapshots. */
export interface Snapshot {
  readonly source: SnapshotFile
  readonly step: number
}

/** After so many files are named for one fault, the rest are not. */
export const NAMED_FILES = 5

const SAME: Match = { kind: 'same' }

export function gridChoice({ source, step }: Snapshot, f: number): GridChoice {
  return { part: source.fields[f].field?.part, time: source.times?.[step] }
}

/** The grid that field `f` of a snapshot lies on, if its file has one. */
export function gridOf(snapshot: Snapshot, f: number): ViewGrid | undefined {
  const { file, fields } = snapshot.source
  return fields[f].field && withinFile(file.path, () => file.grid?.(gridChoice(snapshot, f)))
}

/** The whole of field `f` of a snapshot, as its file has it. */
export function storedValues(
  reader: LayoutReader,
  { source, step }: Snapshot,
  f: number,
): Float64Array {
  const { layout, steps } = source.fields[f]
  const values = matrix(layout.unknowns, 1)
  reader.read(layout, values, 0, [steps[step]])
  return values.data
}

/** Compares the mesh of each snapshot with that of the first, once for each mesh. */
export class Alignment {
  /** The mesh of each field in the first snapshot. */
  readonly grids: readonly (() => ViewGrid | undefined)[]
  /** A field on each of the parts that have a mesh, in the order in which they are joined. */
  readonly parts: readonly number[]
  private readonly byMesh = new Map<string, Match>()
  private readonly bySnapshot = new Map<Snapshot, Match[]>()
  private readonly renumbered = new Set<SnapshotFile>()
  private readonly firstKeys: readonly (() => string | undefined)[]

  constructor(
    readonly first: Snapshot,
    private readonly request: Pick<DatasetFiles, 'match' | 'shapes'>,
    private readonly logger: Logger,
  ) {
    const parts = first.source.fields.map(({ field }) => field && (field.part ?? ''))
    const grids = parts.map((_, f) => lazy(() => gridOf(first, f)))
    this.grids = parts.map((part) => grids[parts.indexOf(part)])
    this.firstKeys = parts.map((_, f) => lazy(() => this.keyOf(first, f)))
    this.parts = [...parts.keys()].filter((f) => parts.indexOf(parts[f]) === f && grids[f]())
  }

  /** How the places of a snapshot's field `f` correspond to the first one's. If `different`, it is to be mapped. */
  matchOf(snapshot: Snapshot, f: number): Match {
    const known = this.bySnapshot.get(snapshot) ?? []
    this.bySnapshot.set(snapshot, known)
    known[f] ??= this.findMatch(snapshot, f)
    return known[f]
  }

  /** The same text only for fields at the same places. */
  private placesId(snapshot: Snapshot, f: number): string {
    const { source, step } = snapshot
    const { location, part } = source.fields[f].field ?? {}
    const mesh = this.keyOf(snapshot, f) ?? `${source.position} ${source.times && step}`
    return [location, part, mesh].join('\n')
  }

  /** The names of a snapshot and of the first: their files, with the times if they share one. */
  namesOf(snapshot: Snapshot): string[] {
    return [snapshot, this.first].map(({ source: { file, times }, step }) =>
      snapshot.source === this.first.source && times
        ? `${file.path} at t = ${times[step]}`
        : file.path,
    )
  }

  /** For each component of the first snapshot's tensor, that of this file's, which each format orders in its own way. */
  componentOrder({ fields }: SnapshotFile, f: number): number[] | undefined {
    const [wanted, own] = [this.first.source.fields[f], fields[f]].map(
      ({ field }) => field?.componentNames,
    )
    const order = own && wanted?.map((name) => own.indexOf(name))
    return order && !order.includes(-1) && order.some((k, i) => k !== i) ? order : undefined
  }

  private findMatch(snapshot: Snapshot, f: number): Match {
    const { source, step } = snapshot
    const { field, layout } = source.fields[f]
    const reference = this.first.source.fields[f]
    const isFirst = source === this.first.source && (step === this.first.step || !source.times)
    if (isFirst || !field || !reference.field) return SAME
    const isInOrder = this.request.match === 'order'
    if (!isInOrder && field.placeNames && reference.field.placeNames) {
      const order = this.orderByName(source, reference.field.placeNames, field.placeNames)
      return order ? { kind: 'renumbered', order } : SAME
    }
    const key = this.keyOf(snapshot, f)
    const isKnown = key !== undefined && key === this.firstKeys[f]()
    const hasMeshes = source.file.grid && this.first.source.file.grid
    if (isInOrder || isKnown || !hasMeshes) requireAlike([reference.layout, layout])
    if (isKnown || !hasMeshes || (isInOrder && this.request.shapes === 'fixed')) return SAME
    const id = this.placesId(snapshot, f)
    const match = this.byMesh.get(id) ?? this.compare(snapshot, f)
    this.byMesh.set(id, match)
    return match
  }

  private orderByName(
    source: SnapshotFile,
    wanted: readonly string[],
    own: readonly string[],
  ): Int32Array | undefined {
    if (wanted.length === own.length && wanted.every((name, i) => name === own[i])) return undefined
    const positions = new Map(own.map((name, i) => [name, i]))
    const lacking = wanted.find((name) => !positions.has(name))
    if (lacking !== undefined)
      throw new InputError(
        `It has no column "${lacking}", as ${this.first.source.file.path} has.`,
        {
          file: source.file.path,
          fix: 'Name the columns with --field. If they correspond in their order, give --match order.',
        },
      )
    this.logger.note('The files order their columns differently; they are matched by name.')
    return Int32Array.from(wanted, (name) => positions.get(name) as number)
  }

  private keyOf(snapshot: Snapshot, f: number): string | undefined {
    const { file } = snapshot.source
    const key = withinFile(file.path, () => file.gridKey?.(gridChoice(snapshot, f)))
    return key === undefined ? undefined : `${file.format}\n${key}`
  }

  private isMoving(snapshot: Snapshot, f: number): boolean {
    const { source, step } = snapshot
    if (source === this.first.source) return true
    return step > 0 && this.keyOf(snapshot, f) !== this.keyOf({ source, step: 0 }, f)
  }

  private compare(snapshot: Snapshot, f: number): Match {
    const { source } = snapshot
    const { field, layout } = source.fields[f]
    const [reference, grid] = [this.grids[f](), gridOf(snapshot, f)]
    if (!field || !reference || !grid) return SAME
    const { location, components } = field
    const [own, first] = this.namesOf(snapshot)
    if (this.request.match === 'order') {
      const match = matchInOrder(reference, grid, location)
      return match.kind === 'different' ? SAME : match
    }
    const match = matchGrids(reference, grid, location, this.isMoving(snapshot, f))
    const places = source.isTable ? 'rows' : `${location}s`
    if (match.kind === 'renumbered' && this.isNew(source))
      this.logger.note(
        `${own} orders its ${places} otherwise than ${first}; they are matched by their coordinates.`,
      )
    if (match.kind === 'same' || match.kind === 'renumbered') return match

    const firstLayout = this.first.source.fields[f].layout
    const isScattered = source.isTable || !hasCells(grid) || !hasCells(reference)
    const fitsMeshes =
      layout.unknowns === components * placeCount(grid, location) &&
      firstLayout.unknowns === components * placeCount(reference, location)
    const isMapped = isScattered ? this.request.match === 'nearest' : match.kind === 'different'
    if (isMapped && fitsMeshes) return { kind: 'different' }
    if (match.kind === 'moved' && !source.isTable) {
      requireAlike([firstLayout, layout])
      return match
    }
    const mapping = fitsMeshes ? 'To interpolate, give --match nearest.' : 'Map them to one mesh.'
    throw new InputError(`Its ${places} are not at the places of those of ${first}.`, {
      file: own,
      fix: `${mapping} If they correspond in their order, give --match order.`,
    })
  }

  private isNew(source: SnapshotFile): boolean {
    if (this.renumbered.has(source) || this.renumbered.size >= NAMED_FILES) return false
    this.renumbered.add(source)
    return true
  }
}
