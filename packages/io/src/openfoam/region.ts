import { basename } from 'node:path'
import { type DataSource, InputError } from '@subspan/core'
import type { Series } from './entries'
import type { FieldClass } from './field-file'
import type { Mesh } from './mesh'
import { State } from './state'
import type { Store } from './store'

/** The same run, written once in ASCII and once in binary, agrees to the default six digits. */
const ROUNDING = 1e-5
const REMOVE_OLDER =
  'They come from different runs: move the older times or processor folders away.'

function agree(a: Float64Array, b: Float64Array): boolean {
  const tolerance = ROUNDING * a.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0)
  return a.length === b.length && !a.some((value, k) => Math.abs(value - b[k]) > tolerance)
}

function lastTime(store: Store): number {
  return store.contents().times.at(-1) ?? -Number.MAX_VALUE
}

/**
 * One mesh of a case with its fields, which may be spread over the case's own folder and several
 * decompositions. The store that got furthest leads, and the others fill its gaps once they are
 * shown to hold the same run.
 */
export class Region {
  /** The leader first. */
  private readonly stores: readonly Store[]
  private readonly compared = new Set<string>()
  readonly times: readonly number[]

  /** @param stores - The first is preferred if they hold the same times. */
  constructor(
    readonly name: string,
    stores: readonly Store[],
    private readonly root: DataSource,
    private readonly warn: (text: string) => void,
  ) {
    const count = (store: Store): number => store.contents().times.length
    this.stores = stores.toSorted((a, b) => lastTime(b) - lastTime(a) || count(b) - count(a))
    const times = new Set(stores.flatMap((store) => store.contents().times))
    this.times = [...times].sort((a, b) => a - b)
  }

  /** The leader's, unless another store alone has that time, with a mesh that has moved. */
  meshAt(time = this.times[0] ?? Number.NEGATIVE_INFINITY): Mesh | undefined {
    const own = this.stores.find((store) => store.contents().times.includes(time))?.meshAt(time)
    return own && !own.isConstant ? own : (this.stores[0].meshAt(time) ?? own)
  }

  private label(store: Store): string {
    return store.path === this.root.path ? 'the case itself' : basename(store.path)
  }

  private stateIn(store: Store, name: string, time: number): State {
    const path = store.contents().fields.get(name)?.get(time) ?? ''
    return new State(
      time,
      () => store.files(path),
      () => store.meshAt(time),
      this.root,
    )
  }

  /** Without the initial time, which tools such as setFields change in one store alone. */
  private resultTimes(store: Store, name: string): number[] {
    const times = [...(store.contents().fields.get(name)?.keys() ?? [])]
    return times.filter((time) => time !== this.times[0])
  }

  /** What shows that another store holds another run than the leader; undefined if nothing does. */
  private conflict(other: Store, name: string, field: FieldClass): string | undefined {
    const [leader] = this.stores
    const [ours, theirs] = [this.resultTimes(leader, name), this.resultTimes(other, name)]
    const shared = ours.findLast((time) => theirs.includes(time))
    const both = `${this.label(leader)} and ${this.label(other)}`
    if (shared === undefined) {
      const overlap = theirs.some((time) => time > ours[0] && time < ours[ours.length - 1])
      return overlap ? `"${name}" is written at different times in ${both}.` : undefined
    }
    if (field.location === 'face') return undefined
    const [a, b] = [leader, other].map((store) => this.stateIn(store, name, shared).internal(field))
    return agree(a, b) ? undefined : `"${name}" at time ${shared} differs between ${both}.`
  }

  private compareStores(name: string, field: FieldClass, used: ReadonlySet<Store>): void {
    if (this.compared.has(name)) return
    const [leader, ...others] = this.stores
    for (const other of others) {
      // A run that was repeated in serial, and got as far, has left its processor folders behind.
      const isSpare = leader.path === this.root.path && !used.has(other)
      const conflict = this.conflictOrFault(other, name, field, isSpare)
      if (conflict && !isSpare)
        throw new InputError(conflict, { file: this.root.path, fix: REMOVE_OLDER })
      if (conflict)
        this.warn(`${conflict} The case's own is read; if that is the older, run reconstructPar.`)
    }
    this.compared.add(name)
  }

  private conflictOrFault(
    other: Store,
    name: string,
    field: FieldClass,
    isSpare: boolean,
  ): string | undefined {
    try {
      return this.conflict(other, name, field)
    } catch (error) {
      if (isSpare && InputError.is(error)) return undefined
      throw error
    }
  }

  private checkNumbering(state: State): void {
    const [own, shown] = [state.mesh(), this.meshAt(state.time)]
    if (own && shown?.isNumberedAs(own)) return
    if (!own && !shown) return
    throw new InputError(`It is not on the mesh of ${this.label(this.stores[0])}.`, {
      file: state.source().path,
      fix: 'Leave this time out with --from, or move the older times or processor folders away.',
    })
  }

  private noteOn(states: readonly State[]): string | undefined {
    const topologies = states.map(({ time }) => this.stores[0].topologyAt(time))
    const change = topologies.findLastIndex(
      (topology, k) => k > 0 && topology !== topologies[k - 1],
    )
    if (change < 0) return undefined
    const { time } = states[change]
    return `The cells of ${this.root.path} change at time ${time}; --from ${time} keeps to the last mesh.`
  }

  private seriesOf(name: string, hasRun: (times: readonly number[]) => boolean): Series {
    const holders = new Map<number, Store>()
    for (const store of this.stores.toReversed()) {
      for (const time of store.contents().fields.get(name)?.keys() ?? []) holders.set(time, store)
    }
    const inOrder = [...holders].sort(([a], [b]) => a - b)
    const states = inOrder.map(([time, store]) => this.stateIn(store, name, time))
    const used = new Set(holders.values())
    return {
      name,
      states,
      isInitial: !hasRun(states.map(({ time }) => time)),
      note: this.noteOn(states),
      check: (state, field) => {
        this.compareStores(name, field, used)
        if (holders.get(state.time) !== this.stores[0]) this.checkNumbering(state)
      },
    }
  }

  fieldNames(): string[] {
    return [...new Set(this.stores.flatMap((store) => [...store.contents().fields.keys()]))].sort()
  }

  /** In the order in which the fields first appear. */
  series(hasRun: (times: readonly number[]) => boolean): Series[] {
    return this.fieldNames()
      .map((name) => this.seriesOf(name, hasRun))
      .sort((a, b) => a.states[0].time - b.states[0].time)
  }
}
