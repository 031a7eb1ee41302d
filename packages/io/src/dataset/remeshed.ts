// The fields of runs on other meshes, at the places of the first.
import { type FieldLayout, InputError, type Logger, type ViewGrid } from '@subspan/core'
import { type Locator, locatorOf } from '../grid/locator'
import { Mapping, type MappingError } from '../grid/mapping'
import type { Match } from '../grid/match'
import { hasCells } from '../grid/places'
import { type Stretch, stretchBetween } from '../grid/stretch'
import { LayoutReader } from '../snapshots/blocks'
import { type Alignment, gridOf, type Snapshot, storedValues } from './alignment'
import type { SnapshotFile } from './files'
import { listed } from './shortfalls'

/** Beyond these shares, a mapping is refused. */
const GROSS = { uncovered: 0.5, dropped: 0.9, error: 0.5 }
/** A stretch fits if it leaves at most this share of either mesh outside the other. */
const FITTING = 1e-3
/** So many mapped values are kept from the survey, to spare mapping them again. */
const KEPT_VALUES = 2 ** 25
const FIX = 'If the values correspond in their order, give --match order.'

const percent = (share: number): string =>
  share < 1e-8 ? '0%' : `${Number((100 * share).toPrecision(2))}%`

/** The largest share that any field has, and where. */
interface Worst {
  readonly share: number
  readonly file?: string
  readonly places?: string
}

export class RemeshedFields {
  private readonly reader = new LayoutReader()
  private readonly references = new Map<string, Locator>()
  private readonly stretches = new Map<Match, Stretch | undefined>()
  /** For the fields of each part and location, the last mapping. */
  private readonly held = new Map<string, { match: Match; mapping: Mapping }>()
  private readonly kept = new Map<Snapshot, Float64Array[]>()
  private keptValues = 0
  private readonly largestErrors = new Map<string, number>()
  private readonly worst: Record<'uncovered' | 'dropped', Worst> = {
    uncovered: { share: 0 },
    dropped: { share: 0 },
  }

  /** @param mayStretch - Whether a domain of other dimensions may count as another shape. */
  constructor(
    private readonly alignment: Alignment,
    private readonly mayStretch: boolean,
  ) {}

  get hasStretched(): boolean {
    return [...this.stretches.values()].some((stretch) => stretch !== undefined)
  }

  /** By field: the largest root mean square error in any file, over that of its variation. */
  errors(): Record<string, number> {
    return Object.fromEntries(this.largestErrors)
  }

  /** Maps every snapshot that needs it, refuses gross faults, and gives one warning for the rest. */
  survey(chosen: readonly Snapshot[], logger: Logger): void {
    const { fields } = this.alignment.first.source
    const mapped = new Set<SnapshotFile>()
    for (let start = 0, end = 0; start < chosen.length; start = end) {
      while (end < chosen.length && chosen[end].source === chosen[start].source) end++
      const own = chosen.slice(start, end)
      for (const f of fields.keys()) {
        const odd = own.filter((one) => this.alignment.matchOf(one, f).kind === 'different')
        if (odd.length === 0) continue
        mapped.add(odd[0].source)
        this.surveyField(odd, f)
      }
    }
    if (mapped.size > 0) logger.warn(this.warning([...mapped]))
  }

  /** Field `f` of a snapshot on another mesh, with its own order of components. */
  valuesOf(snapshot: Snapshot, f: number): Float64Array {
    const kept = this.kept.get(snapshot)?.[f]
    if (kept) return kept
    const values = storedValues(this.reader, snapshot, f)
    return this.mappingOf(snapshot, f).apply(values, this.fieldOf(f).components)
  }

  /** What takes the first mesh to the shape of this one, if anything does. */
  stretchOf(snapshot: Snapshot, f: number): Stretch | undefined {
    const match = this.alignment.matchOf(snapshot, f)
    return this.stretches.has(match)
      ? this.stretches.get(match)
      : this.mappingOf(snapshot, f).stretch
  }

  private fieldOf(f: number): FieldLayout {
    return this.alignment.first.source.fields[f].field as FieldLayout
  }

  private mappingOf(snapshot: Snapshot, f: number): Mapping {
    const { part, location } = this.fieldOf(f)
    const [key, match] = [`${location} ${part}`, this.alignment.matchOf(snapshot, f)]
    const held = this.held.get(key)
    if (held?.match === match) return held.mapping
    this.held.delete(key)
    const [first, own] = [this.alignment.grids[f](), gridOf(snapshot, f)] as ViewGrid[]
    const reference = this.references.get(key) ?? locatorOf(first, location)
    this.references.set(key, reference)
    const source = locatorOf(own, location)
    const leader = this.leaderOf(snapshot, f)
    const mapping =
      leader === f
        ? this.fitted(source, reference, this.candidate(first, own))
        : new Mapping(source, reference, this.stretchOf(snapshot, leader))
    this.stretches.set(match, mapping.stretch)
    this.held.set(key, { match, mapping })
    return mapping
  }

  /** The field whose mesh decides on the stretch: patches follow the domain. */
  private leaderOf(snapshot: Snapshot, f: number): number {
    const mapped = this.alignment.parts.filter(
      (other) => this.alignment.matchOf(snapshot, other).kind === 'different',
    )
    const { part } = this.fieldOf(f)
    const on = (name?: string): number | undefined =>
      mapped.find((other) => this.fieldOf(other).part === name)
    return on(undefined) ?? on(part) ?? f
  }

  /** The box of scattered points says little of their domain. */
  private candidate(first: ViewGrid, own: ViewGrid): Stretch | undefined {
    if (!this.mayStretch || !hasCells(first) || !hasCells(own)) return undefined
    return stretchBetween(first.points, own.points)
  }

  /** With the stretch only if that makes the two domains one. */
  private fitted(source: Locator, reference: Locator, stretch?: Stretch): Mapping {
    const mapping = new Mapping(source, reference, stretch)
    const fits = !stretch || Math.max(mapping.uncovered, mapping.dropped) <= FITTING
    return fits ? mapping : new Mapping(source, reference)
  }

  private checkCoverage(snapshot: Snapshot, f: number, mapping: Mapping): void {
    const [file, first] = this.alignment.namesOf(snapshot)
    const { location, part } = this.fieldOf(f)
    const places = `${snapshot.source.isTable ? 'rows' : `${location}s`}${part ? ` on ${part}` : ''}`
    const { uncovered, dropped } = mapping
    if (uncovered > GROSS.uncovered || dropped > GROSS.dropped)
      throw new InputError(
        `It overlaps ${first} too little to be mapped: ${percent(dropped)} of its ${places} lie outside that, and ${percent(uncovered)} of that one's outside it.`,
        { file, fix: `Check its units and origin. ${FIX}` },
      )
    for (const kind of ['uncovered', 'dropped'] as const) {
      if (mapping[kind] > this.worst[kind].share)
        this.worst[kind] = { share: mapping[kind], file, places }
    }
  }

  private measure(snapshot: Snapshot, f: number): MappingError {
    const { components } = this.fieldOf(f)
    const mapping = this.mappingOf(snapshot, f)
    const values = storedValues(this.reader, snapshot, f)
    const mapped = mapping.apply(values, components)
    this.checkCoverage(snapshot, f, mapping)
    this.keptValues += mapped.length
    if (this.keptValues <= KEPT_VALUES) {
      const kept = this.kept.get(snapshot) ?? []
      kept[f] = mapped
      this.kept.set(snapshot, kept)
    }
    return mapping.errorOf(values, mapped, components)
  }

  /** Of snapshots that share a file. */
  private surveyField(snapshots: readonly Snapshot[], f: number): void {
    const squares = snapshots.map((snapshot) => this.measure(snapshot, f))
    const total = (key: keyof MappingError): number =>
      squares.reduce((sum, one) => sum + one[key], 0)
    const error = Math.sqrt(total('error') / total('variation')) || 0
    const { name } = this.alignment.first.source.fields[f]
    const [file, first] = this.alignment.namesOf(snapshots[0])
    if (error > GROSS.error)
      throw new InputError(
        `Mapping "${name}" to the mesh of ${first} would change it by ${percent(error)} of its variation.`,
        { file, fix: `One of the meshes is too coarse for it. ${FIX}` },
      )
    this.largestErrors.set(name, Math.max(error, this.largestErrors.get(name) ?? 0))
  }

  private warning(files: readonly SnapshotFile[]): string {
    const first = this.alignment.first.source.file.path
    const names = listed(files.map(({ file }) => file.path))
    const errors = [...this.largestErrors].map(([name, error]) => `${percent(error)} for ${name}`)
    const { uncovered, dropped } = this.worst
    const sentences = [
      `The fields of ${names} are mapped to the mesh of ${first}. The error of that, relative to the variation, is up to ${errors.join(', ')}.`,
      uncovered.file &&
        `${percent(uncovered.share)} of the ${uncovered.places} of ${first} lie outside ${uncovered.file}, and take its nearest values.`,
      dropped.file &&
        `${percent(dropped.share)} of the ${dropped.places} of ${dropped.file} lie outside ${first}, and are left out.`,
      (uncovered.file || dropped.file) && 'The model does not follow that change of shape.',
    ]
    return sentences.filter(Boolean).join(' ')
  }
}
