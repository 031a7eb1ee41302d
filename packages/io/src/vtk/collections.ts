import { type DataSource, decodeText, InputError, withinFile } from '@subspan/core'
import * as z from 'zod'
import { linkedFile } from '../bytes/linked'
import { parseNumber } from '../bytes/number'
import { plainBytes } from '../bytes/plain'
import { readAll } from '../bytes/source'
import { byTime, RESTART_NOTE } from '../grid/steps'
import { damaged } from '../limits'
import type { Dataset, VtkBlock } from './dataset'
import { descendants, type XmlElement } from './xml'

// Files that list other files: blocks (.vtm) and series in time (.pvd, .series).

export interface Context {
  /** Opens a listed file of any of VTK's formats. */
  open(source: DataSource): Dataset
  /** Tells the user, once. */
  note(text: string): void
}

/** The blocks of one listed file. */
interface Member {
  readonly name?: string
  readonly isBoundary?: boolean
  readonly blocks: readonly VtkBlock[]
}

/** A listed file of several times gives the state at the one that is asked for. */
function stateOf({ times = [], blocksAt }: Dataset, time?: number): readonly VtkBlock[] {
  const step = times.length > 1 && time !== undefined ? times.indexOf(time) : 0
  if (step >= 0) return blocksAt(step)
  throw new InputError(`A listed file holds ${times.length} times, but not ${time}.`)
}

/** The blocks of all members. Those of a lower dimension than the domain's are patches. */
function joinMembers(members: readonly Member[]): VtkBlock[] {
  const filled = members.filter(({ blocks }) => blocks.some(({ counts }) => counts.point > 0))
  const inner = filled.filter(({ isBoundary }) => !isBoundary)
  const dimensions = new Map(
    (inner.length > 1 ? inner : []).map((member) => [
      member,
      member.blocks.reduce((most, block) => Math.max(most, block.dimension()), -1),
    ]),
  )
  const highest = [...dimensions.values()].reduce((a, b) => Math.max(a, b), -1)
  return filled.flatMap((member) => {
    const isPatch = member.isBoundary || (dimensions.get(member) ?? highest) < highest
    const name = member.name ?? (isPatch ? `block${members.indexOf(member)}` : undefined)
    return member.blocks.map((block) => ({
      ...block,
      name: block.name ?? name,
      isBoundary: block.isBoundary || isPatch,
    }))
  })
}

interface Leaf {
  readonly file: string
  /** The names of the blocks around it, then its own, where they have any. */
  readonly path: readonly string[]
}

function leavesOf(element: XmlElement, path: readonly string[]): Leaf[] {
  const isMultiPiece = /^(Piece|Partitions)$/.test(element.tag)
  return element.children.flatMap((child) => {
    const { name, file } = child.attributes
    const own = name && !isMultiPiece ? [...path, name] : path
    if (/^(Block|Piece|Partitions)$/.test(child.tag)) return leavesOf(child, own)
    return child.tag === 'DataSet' && file ? [{ file, path: own }] : []
  })
}

/** Each leaf's own name, or its whole path where another block has that name too. */
function leafNames(leaves: readonly Leaf[]): (string | undefined)[] {
  const paths = new Map<string | undefined, Set<string>>()
  for (const { path } of leaves)
    paths.set(path.at(-1), (paths.get(path.at(-1)) ?? new Set<string>()).add(path.join('/')))
  return leaves.map(({ path }) =>
    paths.get(path.at(-1))?.size === 1 ? path.at(-1) : path.join('/'),
  )
}

export function multiBlock(
  source: DataSource,
  element: XmlElement,
  ownTimes: readonly number[] | undefined,
  { open }: Context,
): Dataset {
  const leaves = leavesOf(element, [])
  if (leaves.length === 0) throw new InputError('All its blocks are empty.')
  const names = leafNames(leaves)
  const datasets = leaves.map(({ file }) => open(linkedFile(source, file)))
  const listed = datasets.flatMap(({ times }) => (times ? [times] : []))
  const times = listed.find(({ length }) => length > 1) ?? ownTimes ?? listed[0]
  const membersAt = (step: number): Member[] =>
    leaves.map(({ path }, k) => ({
      name: names[k],
      isBoundary: path.slice(0, -1).includes('boundary'),
      blocks: stateOf(datasets[k], times?.[step]),
    }))
  return { times, blocksAt: (step) => joinMembers(membersAt(step)) }
}

/** A file in a series. */
interface Listed {
  readonly time: number
  readonly source: DataSource
  /** What tells the parts of one state apart; undefined if the series does not say. */
  readonly label?: string
  readonly name?: string
}

function haveSamePoints(a: readonly VtkBlock[], b: readonly VtkBlock[]): boolean {
  const isSame = (block: VtkBlock, other: VtkBlock): boolean => {
    if (block.counts.point !== other.counts.point || block.counts.cell !== other.counts.cell)
      return false
    const theirs = other.grid().points.data
    return block.grid().points.data.every((value, k) => value === theirs[k])
  }
  return a.length === b.length && a.every((block, k) => isSame(block, b[k]))
}

/** The parts of one state. A part that is listed again takes the place of the earlier one. */
function partsOf(files: readonly Listed[], { open, note }: Context): Member[] {
  const parts: (Listed & Member)[] = []
  for (const file of files) {
    const { source, time, label } = file
    // A state that a restart has replaced is not opened: it may be cut short.
    const isReplaced = (other: Listed): boolean => other.label === label
    const latest = label === undefined ? file : (files.findLast(isReplaced) ?? file)
    if (latest !== file) note(RESTART_NOTE)
    if (label !== undefined && parts.some(isReplaced)) continue
    const blocks = withinFile(source.path, () => stateOf(open(latest.source), time))
    const earlier = parts.findIndex(
      (part) => label === undefined && isReplaced(part) && haveSamePoints(part.blocks, blocks),
    )
    if (earlier >= 0) note(RESTART_NOTE)
    parts[earlier < 0 ? parts.length : earlier] = { ...latest, blocks }
  }
  return parts
}

function series(files: readonly Listed[], context: Context): Dataset {
  if (files.length === 0) throw new InputError('The collection lists no files.')
  const steps = byTime(files, ({ time }) => time)
  function blocksAt(step: number): readonly VtkBlock[] {
    const parts = partsOf(steps[step].items, context)
    return parts.length === 1 ? parts[0].blocks : joinMembers(parts)
  }
  return { times: steps.map(({ time }) => time), isSeries: true, blocksAt }
}

export function pvdSeries(source: DataSource, element: XmlElement, context: Context): Dataset {
  const files = descendants(element, 'DataSet').map(({ attributes }): Listed => {
    const { timestep, file, part = '', group = '', name = '' } = attributes
    const time = parseNumber(timestep?.trim() || '0') ?? Number.NaN
    if (!Number.isFinite(time)) throw damaged(`"${timestep}" is not a time.`)
    return {
      time,
      source: linkedFile(source, file),
      label: part || group || name ? JSON.stringify([part, group, name]) : undefined,
      name: name || group || undefined,
    }
  })
  return series(files, context)
}

const SERIES = z.object({ files: z.array(z.object({ name: z.string(), time: z.number() })) })

function parseJson(text: string): unknown {
  try {
    // Solvers that append to the list often leave a comma after the last item.
    return JSON.parse(text.replace(/,(\s*\]\s*\}\s*)$/, '$1'))
  } catch (error) {
    throw damaged(`The series is not JSON (${(error as Error).message}).`)
  }
}

/** ParaView's `.series`. */
export function jsonSeries(source: DataSource, context: Context): Dataset {
  const { data } = SERIES.safeParse(parseJson(decodeText(readAll(plainBytes(source)))))
  if (!data) throw new InputError('A series needs "files", each with a "name" and a "time".')
  const files = data.files.map(({ name, time }) => ({
    time,
    source: linkedFile(source, name),
    label: '',
  }))
  return series(files, context)
}
