import {
  type DatasetFiles,
  type GridChoice,
  InputError,
  type Logger,
  lazy,
  type ViewGrid,
  withinFile,
} from '@subspan/core'
import { type Match, matchGrids } from '../grid/match'
import { requireAlike } from '../snapshots/snapshots'
import type { SnapshotFile } from './files'

/** One snapshot: a file, and a position among its snapshots. */
export interface Snapshot {
  readonly source: SnapshotFile
  readonly step: number
}

/** After so many files are named for one fault, the rest are not. */
const NAMED_FILES = 5

export function gridChoice({ source, step }: Snapshot, f: number): GridChoice {
  return { part: source.fields[f].field?.part, time: source.times?.[step] }
}

/** The grid that field `f` of a snapshot lies on, if its file has one. */
export function gridOf(snapshot: Snapshot, f: number): ViewGrid | undefined {
  const { file, fields } = snapshot.source
  return fields[f].field && withinFile(file.path, () => file.grid?.(gridChoice(snapshot, f)))
}

/** Compares the mesh of each snapshot with that of the first, once, when the snapshot is first read. */
export class Alignment {
  /** The mesh of each field in the first snapshot. */
  readonly grids: readonly (() => ViewGrid | undefined)[]
  private readonly orders = new Map<SnapshotFile | undefined, Map<string, Int32Array | undefined>>()
  private readonly named = new Map<Match['kind'], Set<SnapshotFile>>()

  constructor(
    readonly first: Snapshot,
    private readonly match: DatasetFiles['match'],
    private readonly logger: Logger,
  ) {
    const parts = first.source.fields.map(({ field }) => field && (field.part ?? ''))
    const grids = parts.map((_, f) => lazy(() => gridOf(first, f)))
    this.grids = parts.map((part) => grids[parts.indexOf(part)])
  }

  /** For each place of the first snapshot's field `f`, that of this one's. Undefined if they are the same. */
  orderOf(snapshot: Snapshot, f: number): Int32Array | undefined {
    const { source, step } = snapshot
    const { field, layout } = source.fields[f]
    const reference = this.first.source.fields[f]
    const isFirst = source === this.first.source && (step === this.first.step || !source.times)
    if (isFirst || !field || !reference.field) return undefined
    if (this.match !== 'order' && field.placeNames && reference.field.placeNames)
      return this.orderByName(source, reference.field.placeNames, field.placeNames)
    const key = this.keyOf(snapshot, f)
    const isKnown = key !== undefined && key === this.keyOf(this.first, f)
    if (this.match === 'order' || isKnown || !source.file.grid || !this.first.source.file.grid) {
      requireAlike([reference.layout, layout])
      return undefined
    }
    const owner = key === undefined ? source : undefined
    const known = this.orders.get(owner) ?? new Map<string, Int32Array | undefined>()
    this.orders.set(owner, known)
    const id = [field.location, field.part, key ?? (source.times && step)].join('\n')
    if (!known.has(id)) known.set(id, this.compare(snapshot, f))
    return known.get(id)
  }

  /** The same for the components of a tensor, which each format orders in its own way. */
  componentOrder({ fields }: SnapshotFile, f: number): number[] | undefined {
    const [wanted, own] = [this.first.source.fields[f], fields[f]].map(
      ({ field }) => field?.componentNames,
    )
    const order = own && wanted?.map((name) => own.indexOf(name))
    return order && !order.includes(-1) && order.some((k, i) => k !== i) ? order : undefined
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

  private compare(snapshot: Snapshot, f: number): Int32Array | undefined {
    const { source } = snapshot
    const { field, layout } = source.fields[f]
    const [reference, grid] = [this.grids[f](), gridOf(snapshot, f)]
    if (!field || !reference || !grid) return undefined
    const match = matchGrids(reference, grid, field.location)
    const [own, first] = [snapshot, this.first].map((one) => this.describe(one, source))
    const places = source.isTable ? 'rows' : `${field.location}s`
    if (match.kind === 'renumbered') {
      if (this.isNew(match, source))
        this.logger.note(
          `${own} orders its ${places} otherwise than ${first}; they are matched by their coordinates.`,
        )
      return match.order
    }
    if (match.kind === 'same') return undefined
    requireAlike([this.first.source.fields[f].layout, layout])
    if (match.kind === 'different' || source.isTable)
      throw new InputError(`Its ${places} are not at the places of those of ${first}.`, {
        file: own,
        fix: 'Map the fields to one mesh. If they correspond in their order, give --match order.',
      })
    if (this.isNew(match, source))
      this.logger.warn(
        `The mesh of ${own} has the cells of ${first}, but its points have moved, by up to ${Number((100 * match.shift).toPrecision(2))}% of its size. Values are paired by their number; weights and written meshes are those of ${first}.`,
      )
    return undefined
  }

  /** Its file, with the time if two times of that file are being compared. */
  private describe({ source, step }: Snapshot, compared: SnapshotFile): string {
    const isWithin = compared === this.first.source && source.times
    return isWithin ? `${source.file.path} at t = ${source.times[step]}` : source.file.path
  }

  private isNew({ kind }: Match, source: SnapshotFile): boolean {
    const files = this.named.get(kind) ?? new Set()
    if (files.has(source) || files.size >= NAMED_FILES) return false
    this.named.set(kind, files.add(source))
    return true
  }
}
