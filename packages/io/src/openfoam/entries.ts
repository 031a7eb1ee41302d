import { type ArrayEntry, type DataEntry, InputError } from '@subspan/core'
import { fieldEntry } from '../field-entry'
import { type FieldClass, fieldClass } from './field-file'
import { foamClass } from './header'
import type { Topology } from './joined-topology'
import type { State } from './state'

/** The states of one field, at rising times. */
export interface Series {
  readonly name: string
  readonly states: readonly State[]
  /** Whether it stands alone, outside its case, and has no axis of time. */
  readonly isLoose?: boolean
  /** Whether it is all that the user gave the solver to start from. */
  readonly isInitial?: boolean
  readonly note?: string
  /** Called before a state is read. @throws InputError if it does not belong with the others. */
  check?(state: State, field: FieldClass): void
}

/** Stands between the patches of a part that has several. */
export const PATCH_SEPARATOR = '+'

function qualified(...names: readonly (string | undefined)[]): string {
  return names.filter(Boolean).join(':')
}

/** Listing goes on past a faulty file, whose fault is told if its values are wanted. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (InputError.is(error)) return undefined
    throw error
  }
}

/** A job that was killed may have left its last file empty. */
function classOf({ states }: Series): string {
  for (const state of states.toReversed()) {
    const type = attempt(() => foamClass(state.source()))
    if (type) return type
  }
  return ''
}

/** The patches that have faces and values. */
function patchNames(topology: Topology): string[] {
  const patches = [...topology.patches()]
  return patches
    .filter(([, pieces]) => pieces.length > 0 && pieces[0].patch.type !== 'empty')
    .map(([name]) => name)
}

/** The entries of one field: itself, and `PATCH:FIELD` for each patch. */
class FieldEntries {
  private readonly last: State

  constructor(
    private readonly series: Series,
    private readonly field: FieldClass,
    private readonly region: string,
  ) {
    this.last = series.states[series.states.length - 1]
  }

  private entry(
    { name, part, count, note }: { name: string; part: string; count: number; note?: string },
    read: (state: State) => Float64Array,
  ): ArrayEntry {
    const { series, field } = this
    const times = series.states.map(({ time }) => time)
    const description = {
      ...field,
      location: field.location === 'point' ? ('point' as const) : ('cell' as const),
      name,
      part: part || undefined,
      count,
      note: [note, series.note].filter(Boolean).join(' '),
      times: times.every(Number.isFinite) || !series.isLoose ? times : undefined,
      isSingle: series.isLoose,
    }
    return fieldEntry(description, (step) => {
      series.check?.(series.states[step], field)
      return read(series.states[step])
    })
  }

  /** A loose file need not be on the mesh that lies next to it. */
  private count(): number {
    const { last, field } = this
    const mesh = last.mesh()
    const own = (): number => last.internal(field).length / field.components
    if (!mesh) return own()
    const place = field.location === 'point' ? 'point' : 'cell'
    return (this.series.isLoose ? attempt(own) : undefined) ?? mesh.count(place)
  }

  private inside(): ArrayEntry {
    const { series, field, region } = this
    const count = this.count()
    return this.entry({ name: qualified(region, series.name), part: region, count }, (state) =>
      state.internal(field, count),
    )
  }

  private onPatches(
    topology: Topology,
    patches: string[],
    name: string,
    note?: string,
  ): ArrayEntry {
    const part = qualified(this.region, patches.join(PATCH_SEPARATOR))
    const count = patches.reduce((sum, patch) => sum + topology.patchSize(patch), 0)
    return this.entry({ name, part, count, note }, (state) => state.onPatches(this.field, patches))
  }

  private plain(topology?: Topology): DataEntry {
    const { series, field, last } = this
    const name = qualified(this.region, series.name)
    if (field.location === 'face') return { kind: 'other', name, type: field.type }
    const patches = topology && !series.isInitial && attempt(() => last.holdingPatches(field))
    if (!patches || patches.length === 0) return this.inside()
    const one = qualified(this.region, patches[0], series.name)
    const note = `"${name}" is zero inside the domain, so its values on ${patches.join(', ')} are taken. "${one}" is one patch.`
    return this.onPatches(topology, patches, name, note)
  }

  list(): DataEntry[] {
    const { series, region } = this
    const topology = this.field.hasPatches ? this.last.mesh()?.topology : undefined
    const patches = topology && attempt(() => patchNames(topology))
    if (!patches) return [this.plain()]
    return [
      this.plain(topology),
      ...patches.map((patch) =>
        this.onPatches(topology, [patch], qualified(region, patch, series.name)),
      ),
    ]
  }
}

/** The fields first, then their patches. */
export function entriesOf(all: readonly Series[], region: string): DataEntry[] {
  const lists = all.map((series): DataEntry[] => {
    const type = classOf(series)
    const field = fieldClass(type)
    if (field) return new FieldEntries(series, field, region).list()
    return type ? [{ kind: 'other', name: qualified(region, series.name), type }] : []
  })
  return [...lists.flatMap((list) => list.slice(0, 1)), ...lists.flatMap((list) => list.slice(1))]
}
