import type { DataEntry, DataFile, DataSource, Logger } from '@subspan/core'
import { describeBlocks } from '../grid/blocks'
import { joinGrids } from '../grid/join'
import { loadLibrary } from '../hdf5/library'
import { damaged } from '../limits'
import { Collections, mergeBlocks, type Timeline, together } from './collections'
import { DataItems } from './data-items'
import { XdmfElement } from './document'

/** The grids of a domain, in groups with the same times. Bare meshes are there to be included. */
function groupsOf(grids: readonly XdmfElement[], collections: Collections): Timeline[] {
  const all = grids.map((grid) => collections.timelineOf(grid))
  const filled = all.filter((one) => one.blocksAt().some(({ fields }) => fields.length > 0))
  const kept = filled.length > 0 ? filled : all.slice(0, 1)
  const groups = new Map<string, Timeline[]>()
  for (const one of kept) groups.set(`${one.times}`, [...(groups.get(`${one.times}`) ?? []), one])
  const timelines = [...groups.values()].map(together)
  const areSteps = timelines.length > 1 && timelines.every(({ times }) => times?.length === 1)
  if (areSteps) return [collections.inTurn(timelines)]
  return timelines.sort((a, b) => (b.times?.length ?? 0) - (a.times?.length ?? 0))
}

function describeGroup({ times, blocksAt }: Timeline): DataFile {
  return describeBlocks((step) => mergeBlocks(blocksAt(times?.[step])), times)
}

/** Adds the fields that have other times. Those on another mesh become a part. */
function withGroup(main: DataFile, other: DataFile, part: string): DataFile {
  const sizeOf = ({ entries }: DataFile): string | undefined =>
    entries.find(({ name }) => name === '(grid)')?.type
  const isApart = sizeOf(main) !== sizeOf(other)
  const taken = new Set(main.entries.map(({ name }) => name))
  const added = other.entries.flatMap((entry): DataEntry[] => {
    if (entry.kind !== 'array' || !entry.field || entry.field.part !== undefined) return []
    if (!isApart && !taken.has(entry.name)) return [entry]
    return [{ ...entry, name: `${part}:${entry.name}`, field: { ...entry.field, part } }]
  })
  return {
    entries: [...main.entries, ...added],
    grid(choice) {
      const grid = choice?.part === part ? other.grid?.({ time: choice.time }) : main.grid?.(choice)
      return grid ?? joinGrids([])
    },
    gridKey: (choice) => (choice?.part === part ? undefined : main.gridKey?.(choice)),
  }
}

export async function openXdmf(source: DataSource, logger: Logger): Promise<DataFile> {
  const root = XdmfElement.root(source)
  const grids = root.all('Domain').flatMap((domain) => domain.all('Grid'))
  if (grids.length === 0) throw damaged('It holds no <Grid>.')
  const items = new DataItems(logger, root.mayNeedHdf5 ? await loadLibrary() : undefined)
  const skipped = new Map<string, string>()
  function skip(name: string, reason: string): void {
    if (!skipped.has(name)) logger.warn(`The attribute "${name}" is left out (${reason}).`)
    skipped.set(name, reason)
  }
  const groups = groupsOf(grids, new Collections(items, skip, logger))
  const file = groups
    .map(describeGroup)
    .reduce((main, other, k) => withGroup(main, other, groups[k].blocksAt()[0].name ?? `grid${k}`))
  const others = [...skipped].map(([name, type]): DataEntry => ({ kind: 'other', name, type }))
  return { ...file, entries: [...file.entries, ...others] }
}
