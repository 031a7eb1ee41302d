import { type DataSource, InputError } from '@subspan/core'
import { beyondLimit, LIMITS } from '../limits'
import { nameOf } from './folders'
import { type RankFolder, Store, type StoreOptions } from './store'
import type { RankTopology } from './topology'

/** One set of processor folders. */
export interface Decomposition {
  readonly store: Store
  /** Why it cannot be read. */
  readonly fault?: string
  /** What was left out, so that it could be. */
  readonly remark?: string
}

/** The folders of one kind, up to the first rank that is missing. */
interface Folders {
  readonly folders: RankFolder[]
  readonly missingRank?: number
}

function uncollatedFolders(root: DataSource, names: readonly string[]): Folders[] {
  const ranks = names.filter((name) => /^processor\d+$/.test(name))
  const folders: RankFolder[] = []
  for (let next = root.find('processor0'); next; next = root.find(`processor${folders.length}`))
    folders.push({ folder: next })
  if (folders.length === ranks.length) return ranks.length > 0 ? [{ folders }] : []
  const missingRank = folders.length
  const any = root.find(ranks[0])
  return [{ folders: missingRank === 0 && any ? [{ folder: any }] : folders, missingRank }]
}

/** `processors8` is one set, and all of `processors8_a-b` another. */
function collatedFolders(root: DataSource, names: readonly string[]): Folders[] {
  const sets = new Map<string, (Required<RankFolder> & { first: number; total: number })[]>()
  for (const name of names) {
    const [, kind, all, from, to] = /^(processors([1-9]\d*)_?)(?:(\d+)-(\d+))?$/.exec(name) ?? []
    const folder = kind && root.find(name)
    if (!folder) continue
    const [total, first] = [Number(all), Number(from ?? 0)]
    const blocks = to ? Number(to) + 1 - first : total
    if (Math.max(total, blocks) > LIMITS.entries) throw beyondLimit(`${name}`, LIMITS.entries)
    if (blocks > 0) sets.set(kind, [...(sets.get(kind) ?? []), { folder, blocks, first, total }])
  }
  return [...sets.values()].map((folders) => {
    let next = 0
    for (const { first, blocks } of folders.sort((a, b) => a.first - b.first))
      if (first === next) next += blocks
    const held = folders.reduce((sum, { blocks }) => sum + blocks, 0)
    return next === folders[0].total && held === next ? { folders } : { folders, missingRank: next }
  })
}

function facesBetween(from: RankTopology, to: number): number {
  const patches = from.patches().filter(({ neighbourRank }) => neighbourRank === to)
  return patches.reduce((sum, { size }) => sum + size, 0)
}

function neighboursOf(rank: RankTopology): number[] {
  return rank.patches().flatMap(({ neighbourRank }) => neighbourRank ?? [])
}

/** Whether each patch between two of these ranks has its partner, and none leads to another rank. */
function fitTogether(ranks: readonly RankTopology[]): boolean {
  return ranks.every((rank, r) =>
    neighboursOf(rank).every(
      (other) => other in ranks && facesBetween(rank, other) === facesBetween(ranks[other], r),
    ),
  )
}

/** How many ranks the first is tied to, by their own account. */
function tiedCount(ranks: readonly RankTopology[]): number {
  let count = 1
  for (let r = 0; r < Math.min(count, ranks.length); r++)
    count = Math.max(count, ...neighboursOf(ranks[r]).map((other) => other + 1))
  return count
}

function examine(
  { folders, missingRank }: Folders,
  options: StoreOptions,
  holder?: Store,
): Decomposition {
  const store = new Store(folders, options, holder)
  const missing = (rank: number): Decomposition => ({ store, fault: `rank ${rank} is missing` })
  const isCollated = folders[0].blocks !== undefined
  if (missingRank === 0 || (isCollated && missingRank)) return missing(missingRank)
  const ranks = store.topologyAt(store.contents().times.at(-1) ?? Number.POSITIVE_INFINITY)?.ranks
  if (!ranks) return { store, fault: 'they hold no mesh' }
  if (missingRank === undefined && fitTogether(ranks)) return { store }
  const count = tiedCount(ranks)
  if (count > ranks.length) return missing(ranks.length)
  if (isCollated || count === 1 || !fitTogether(ranks.slice(0, count)))
    return { store, fault: 'their meshes do not fit together' }
  return {
    store: new Store(folders.slice(0, count), options),
    remark: `The folders after processor${count - 1} are left from another decomposition, and are not read.`,
  }
}

/** Each set of processor folders in a case. */
export function findDecompositions(root: DataSource, options: StoreOptions): Decomposition[] {
  const names = [...(root.list() ?? [])].sort()
  const sets = [...uncollatedFolders(root, names), ...collatedFolders(root, names)]
  const stores = sets.map(({ folders }) => new Store(folders, options))
  return sets.map((set, k) => {
    const holder = stores.find(
      (other) =>
        other !== stores[k] &&
        other.rankCount === stores[k].rankCount &&
        other.topologyAt(Number.POSITIVE_INFINITY),
    )
    try {
      return examine(set, options, holder)
    } catch (error) {
      if (!InputError.is(error)) throw error
      return {
        store: stores[k],
        fault: `${error.details.file}: ${error.problem.replace(/\.$/, '')}`,
      }
    }
  })
}

/** The decomposition that a processor folder is a part of. */
export function decompositionOf(
  folder: DataSource,
  root: DataSource,
  options: StoreOptions,
): Store {
  const found = findDecompositions(root, options).find(({ store }) =>
    store.folders.some((own) => own.folder.path === root.find(nameOf(folder))?.path),
  )
  if (found && !found.fault) return found.store
  throw new InputError(
    `The processor folders cannot be read: ${found?.fault ?? 'they hold no rank'}.`,
  )
}
