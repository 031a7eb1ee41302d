import { basename } from 'node:path'
import {
  type DataEntry,
  type DataFile,
  type DataSource,
  InputError,
  type Logger,
} from '@subspan/core'
import { RunControl } from './control'
import { type Decomposition, decompositionOf, findDecompositions } from './decompositions'
import { entriesOf, type Series } from './entries'
import { isCollatedName, nameOf, regionNames } from './folders'
import { withGrids } from './grids'
import { Region } from './region'
import { Store } from './store'

function listed(items: readonly (string | number)[]): string {
  return items.length > 4 ? `${items[0]}, ${items[1]}, ... ${items.at(-1)}` : items.join(', ')
}

/** Reads a case: its own times and those of its processor folders, in each region. */
export class Case {
  private readonly control: RunControl
  private readonly told = new Set<string>()

  /** @param only - A processor folder, if the rest of the case is to be left out. */
  constructor(
    private readonly root: DataSource,
    private readonly logger: Logger,
    private readonly only?: DataSource,
  ) {
    this.control = new RunControl(root)
  }

  private tell(level: 'note' | 'warn', text: string): void {
    if (!this.told.has(text)) this.logger[level](`${this.root.path}: ${text}`)
    this.told.add(text)
  }

  private hasRun(store: Store): boolean {
    return this.control.hasRun(store.contents().times)
  }

  /** Processor folders that cannot be read matter only if they hold a time that nothing else does. */
  private reportFault({ store, fault }: Decomposition, sound: readonly Store[]): void {
    const { times, unfinished } = store.contents()
    const held = new Set(sound.flatMap((other) => other.contents().times))
    const written = [...times, ...unfinished.map((path) => Number.parseFloat(path))]
    if (written.every((time) => held.has(time))) return
    const problem = `${basename(store.path)} and its fellows hold further times, but ${fault}.`
    const fix = 'Restore them, or run reconstructPar where they are whole.'
    if (!sound.some((other) => this.hasRun(other))) throw new InputError(problem, { fix })
    this.tell('warn', `${problem} They are left out. ${fix}`)
  }

  private reportTimes({ store, remark }: Decomposition, own: Store): void {
    const { times, unfinished } = store.contents()
    const lacking = unfinished.filter((path) => !own.folders[0].folder.find(path))
    if (lacking.length > 0)
      this.tell('warn', `Only some ranks have written ${listed(lacking)}, which is left out.`)
    const further = times.filter((time) => !own.contents().times.includes(time))
    if (further.length === 0) return
    if (remark) this.tell('warn', remark)
    const which = `${further.length > 1 ? 'times' : 'time'} ${listed(further)}`
    if (this.hasRun(own))
      this.tell('note', `It is partly reconstructed; reading ${which} from its processor folders.`)
  }

  private storesOf(region: string): Store[] {
    const { root, only } = this
    const options = { region, padsTimes: () => this.control.padsTimes() }
    if (only && isCollatedName(nameOf(only))) return [decompositionOf(only, root, options)]
    const own = new Store([{ folder: only ?? root }], options)
    const found = only ? [] : findDecompositions(root, options)
    const stores = [own, ...found.filter(({ fault }) => !fault).map(({ store }) => store)]
    for (const decomposition of found) {
      if (decomposition.fault) this.reportFault(decomposition, stores)
      else this.reportTimes(decomposition, own)
    }
    return stores
  }

  private regions(): Region[] {
    const { root, only } = this
    const ranks = (root.list() ?? []).filter(
      (name) => name === 'processor0' || isCollatedName(name),
    )
    const folders = only ? [only] : [root, ...ranks.flatMap((name) => root.find(name) ?? [])]
    const names = ['', ...new Set(folders.flatMap(regionNames))]
    return names.map(
      (name) => new Region(name, this.storesOf(name), root, (text) => this.tell('warn', text)),
    )
  }

  /** splitMeshRegions leaves fields outside the regions, which the solver then ignores. */
  private entriesOf(region: Region, solved: readonly Region[]): DataEntry[] {
    const all = region.series((times) => this.control.hasRun(times))
    const holderOf = ({ name, isInitial }: Series): Region | undefined =>
      isInitial && !region.name
        ? solved.find((other) => other !== region && other.fieldNames().includes(name))
        : undefined
    const ignored = all.filter(holderOf).map((series): DataEntry => {
      const way = `name a region, as in ${holderOf(series)?.name}:${series.name}`
      return { kind: 'other', name: series.name, type: `not solved for; ${way}` }
    })
    return [
      ...entriesOf(
        all.filter((series) => !holderOf(series)),
        region.name,
      ),
      ...ignored,
    ]
  }

  describe(): DataFile {
    const { control } = this
    const regions = this.regions()
    const solved = regions.filter(({ times }) => control.hasRun(times))
    const steady = (solved.length > 0 ? solved : regions).some(({ name }) => control.isSteady(name))
    const times = [...new Set(solved.flatMap((region) => region.times))].sort((a, b) => a - b)
    const end = steady ? undefined : control.missedEnd(times)
    if (end !== undefined)
      this.tell(
        'warn',
        `The run stopped early: its last time is ${times.at(-1)}, and its endTime ${end}.`,
      )
    const meshes = regions
      .filter((region) => region.meshAt(region.times.at(-1)))
      .map((region) => [region.name, (time?: number) => region.meshAt(time)] as const)
    const entries = regions.flatMap((region) => this.entriesOf(region, solved))
    return {
      ...withGrids(entries, new Map(meshes), (mesh) => mesh.checksum()),
      solver: { hasRun: solved.length > 0, steady },
    }
  }
}
