import { beyondLimit, damaged } from '../../limits'
import { type Box, wholeBox } from '../boxes'
import { Cursor } from './cursor'

// What a virtual dataset takes from its sources (section VII.A, "Global Heap Block for Virtual Datasets").

const [NONE, HYPERSLAB, ALL] = [0, 2, 3]
const REGULAR = 1
const [SHARES_FILE, SHARES_DATASET, SAME_FILE] = [1, 2, 4]
const MOST_BOXES = 1e6

type Pattern = readonly (readonly [start: number, stride: number, count: number, block: number])[]

export interface Mapping {
  /** The parts of the virtual dataset that it is to fill. */
  readonly boxes: readonly Box[]
  /** The parts that it finds in a source of this shape. */
  takenFrom(shape: readonly number[]): Box[]
}

function heapObject(layout: Cursor): Cursor | undefined {
  const { file } = layout
  const [address, wanted] = [layout.address(), layout.integer(4)]
  if (address === undefined) return undefined
  const size = Cursor.at(file, address, 16, 'GCOL').skip(4).length()
  const heap = Cursor.at(file, address, size).skip(8 + file.lengthSize)
  for (;;) {
    const [index, length] = [heap.integer(2), heap.skip(6).length()]
    const bytes = heap.take(8 * Math.ceil(length / 8))
    if (index === wanted) return new Cursor(file, bytes)
  }
}

/** A selection as regular patterns; undefined for all elements. */
function readSelection(block: Cursor): Pattern[] | undefined {
  const [type, version] = [block.integer(4), block.integer(4)]
  if (type === ALL || type === NONE) {
    block.skip(8)
    return type === ALL ? undefined : []
  }
  if (type !== HYPERSLAB) throw damaged('A virtual dataset has an unknown selection.')
  const flags = version > 1 ? block.integer(1) : 0
  const width = version > 2 ? block.integer(1) : 4 * version
  const rank = block.skip(version > 2 ? 0 : version > 1 ? 4 : 8).integer(4)
  if (!(rank > 0 && rank * width > 0 && rank * width <= block.remaining))
    throw damaged('A virtual dataset has a selection of no shape.')
  const next = (): number => block.integer(width)
  const each = <T>(read: () => T): T[] => Array.from({ length: rank }, read)
  if (flags & REGULAR) return [each(() => [next(), next(), next(), next()] as const)]
  const patterns: Pattern[] = []
  for (let left = next(); left > 0; left--) {
    const [starts, lasts] = [each(next), each(next)]
    patterns.push(starts.map((start, axis) => [start, 1, 1, lasts[axis] + 1 - start]))
  }
  return patterns
}

function boxesOf(pattern: Pattern, shape: readonly number[]): Box[] {
  let boxes: Box[] = [[]]
  for (const [axis, size] of shape.entries()) {
    const [start, stride, count, block] = pattern[axis] ?? [0, 1, 0, 0]
    const isSolid = stride === block
    const pieces = Math.min(isSolid ? 1 : count, Math.ceil((size - start) / stride))
    if (!(pieces * boxes.length <= MOST_BOXES))
      throw beyondLimit('The number of pieces of a virtual dataset', MOST_BOXES)
    const ranges = Array.from({ length: pieces }, (_, k): Box[number] => [
      start + k * stride,
      Math.min(size, start + k * stride + (isSolid ? count * block : block)),
    ])
    boxes = boxes.flatMap((box) => ranges.map((range) => [...box, range]))
  }
  return boxes
}

function selected(patterns: readonly Pattern[] | undefined, shape: readonly number[]): Box[] {
  return patterns?.flatMap((pattern) => boxesOf(pattern, shape)) ?? [wholeBox(shape)]
}

/** From after the class of a virtual dataset's layout message, in the order of its sources. */
export function readMappings(layout: Cursor, shape: readonly number[]): Mapping[] {
  const block = heapObject(layout)
  if (!block) return []
  const version = block.integer(1)
  const mappings: Mapping[] = []
  for (let left = block.length(); left > 0; left--) {
    const flags = version > 0 ? block.integer(1) : 0
    if (flags & SHARES_FILE) block.length()
    else if (!(flags & SAME_FILE)) block.skipText()
    if (flags & SHARES_DATASET) block.length()
    else block.skipText()
    const [taken, placed] = [readSelection(block), readSelection(block)]
    mappings.push({
      boxes: selected(placed, shape),
      takenFrom: (source) => selected(taken, source),
    })
  }
  return mappings
}
