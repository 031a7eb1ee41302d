import type { FieldLayout, ViewGrid } from '@subspan/core'
import { pointsOfCell } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import type { Block, BlockField } from './blocks'
import { mapFacePoints, runningTotals } from './cell-lists'
import { concatenate, joinGrids } from './join'

type Location = FieldLayout['location']

/** A block with flags on its cells or points: nonzero where they hold. */
export interface FlaggedBlock extends Block {
  /** The copies of what another block owns, or of a layer outside the domain. */
  ghosts?(location: Location): Uint8Array | undefined
}

/** What is left of a grid without its ghosts. */
interface Remainder {
  readonly grid: ViewGrid
  readonly kept: Record<Location, Int32Array>
}

function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  return new Int32Array(count).map((_, k) => k).filter(holds)
}

function pick(values: Float64Array, width: number, indices: Int32Array): Float64Array {
  const picked = new Float64Array(width * indices.length)
  for (let k = 0; k < picked.length; k++)
    picked[k] = values[width * indices[Math.floor(k / width)] + (k % width)]
  return picked
}

/** The flags of the blocks in a row; undefined if none is set. */
function joinedFlags(blocks: readonly FlaggedBlock[], location: Location): Uint8Array | undefined {
  const own = blocks.map((block) => block.ghosts?.(location))
  if (!own.some((flags) => flags?.some(Boolean))) return undefined
  return Buffer.concat(own.map((flags, k) => flags ?? new Uint8Array(blocks[k].counts[location])))
}

/**
 * For each point, the one that stands for it: itself, or the original of a ghost that a cell needs.
 * It is -1 for other ghosts. Without flags, the ghosts are the points of ghost cells alone.
 */
function standIns(grid: ViewGrid, cells: Int32Array, ghosts?: Uint8Array): Int32Array {
  const { cols: count, data } = grid.points
  const isNeeded = new Uint8Array(count)
  for (const cell of cells) for (const point of pointsOfCell(grid, cell)) isNeeded[point] = 1
  const standIn = new Int32Array(count).map((_, k) => k)
  if (!ghosts) {
    for (const point of grid.connectivity) if (!isNeeded[point]) standIn[point] = -1
    return standIn
  }
  const place = (point: number): string => data.subarray(3 * point, 3 * point + 3).join()
  const shared = indicesWhere(count, (point) => ghosts[point] > 0 && isNeeded[point] > 0)
  const sum = (point: number): number => data[3 * point] + data[3 * point + 1] + data[3 * point + 2]
  // The sums rule out most points, which spares making a key for each.
  const sums = new Set(Array.from(shared, sum))
  const originals = indicesWhere(count, (point) => !ghosts[point] && sums.has(sum(point)))
  const originalAt = new Map(Array.from(originals, (point) => [place(point), point]))
  return standIn.map((point) => {
    if (!ghosts[point]) return point
    return isNeeded[point] ? (originalAt.get(place(point)) ?? point) : -1
  })
}

function cellsOnly(
  grid: ViewGrid,
  cells: Int32Array,
  renumber: (point: number) => number,
): Omit<ViewGrid, 'points'> {
  const offsets = runningTotals(cells.map((cell) => pointsOfCell(grid, cell).length))
  const connectivity = new Int32Array(offsets.at(-1) ?? 0)
  for (const [k, cell] of cells.entries())
    connectivity.set(pointsOfCell(grid, cell).map(renumber), offsets[k - 1] ?? 0)
  const plain = { connectivity, offsets, types: cells.map((cell) => grid.types[cell]) }
  if (!grid.faces || !grid.faceOffsets) return plain

  const streams = new Map<number, Int32Array>()
  let start = 0
  for (const [cell, stop] of grid.faceOffsets.entries()) {
    if (stop < 0) continue
    streams.set(cell, grid.faces.subarray(start, stop))
    start = stop
  }
  const faces: number[] = []
  const faceOffsets = cells.map((cell) => {
    const stream = streams.get(cell)
    if (!stream) return -1
    for (const item of mapFacePoints(stream, renumber)) faces.push(item)
    return faces.length
  })
  return faces.length > 0 ? { ...plain, faces: Int32Array.from(faces), faceOffsets } : plain
}

function remainderOf(blocks: readonly FlaggedBlock[]): Remainder | undefined {
  const [ghostCells, ghostPoints] = [joinedFlags(blocks, 'cell'), joinedFlags(blocks, 'point')]
  if (!ghostCells && !ghostPoints) return undefined
  const grid = joinGrids(blocks.map((block) => block.grid()))
  const cell = indicesWhere(grid.types.length, (k) => !ghostCells?.[k])
  const standIn = standIns(grid, cell, ghostPoints)
  const point = indicesWhere(standIn.length, (k) => standIn[k] === k)
  const numbers = new Int32Array(standIn.length)
  for (const [number, old] of point.entries()) numbers[old] = number
  const points = matrix(3, point.length, pick(grid.points.data, 3, point))
  const cells = cellsOnly(grid, cell, (old) => numbers[standIn[old]])
  return { grid: { points, ...cells }, kept: { cell, point } }
}

/** The fields that all the blocks have, each over them all. */
function commonFields(blocks: readonly Block[]): BlockField[] {
  return (['point', 'cell'] as const).flatMap((location) => {
    const lists = blocks
      .filter(({ counts }) => counts[location] > 0)
      .map(({ fields }) => fields.filter((field) => field.location === location))
    return (lists[0] ?? []).flatMap((field) => {
      const parts = lists.flatMap((list) => list.find(({ name }) => name === field.name) ?? [])
      const read = (): Float64Array => concatenate(parts.map((part) => part.read()))
      return parts.length === lists.length ? [{ ...field, read }] : []
    })
  })
}

/**
 * The pieces of one dataset as one block without ghosts, or as they are if they have none. What is
 * kept is worked out for each read, so that a long series holds no lists of indices.
 */
export function withoutGhosts(blocks: readonly FlaggedBlock[]): readonly Block[] {
  const kept = remainderOf(blocks)?.kept
  if (!kept) return blocks
  const counts = { point: kept.point.length, cell: kept.cell.length }
  const remainder = (): Remainder => remainderOf(blocks) as Remainder
  const fields = commonFields(blocks).map((field): BlockField => {
    const { location, components } = field
    const ghosts = blocks.reduce((sum, block) => sum + block.counts[location], -counts[location])
    if (ghosts === 0) return field
    return {
      ...field,
      note: `Leaving out ${ghosts} ghost ${location}${ghosts === 1 ? '' : 's'}.`,
      read: () => pick(field.read(), components, remainder().kept[location]),
    }
  })
  return [{ counts, fields, grid: () => remainder().grid }]
}

/** Sets every component of the flagged cells or points to NaN. */
export function blank(values: Float64Array, width: number, flags?: Uint8Array): Float64Array {
  for (const [k, flag] of flags?.entries() ?? [])
    if (flag) values.fill(Number.NaN, k * width, (k + 1) * width)
  return values
}
