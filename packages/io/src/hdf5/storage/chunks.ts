import type { Box } from '../boxes'
import { extensibleArray, fixedArray } from './chunk-arrays'
import { treeVersion1, treeVersion2 } from './chunk-trees'
import type { Cursor } from './cursor'

export interface Chunk {
  /** It may reach past the end of the dataset. */
  readonly box: Box
  readonly address: number
  /** In bytes; undefined without filters. */
  readonly size?: number
  /** A bit for each filter that was not applied to it. */
  readonly skipped: number
}

export interface ChunkedShape {
  readonly shape: readonly number[]
  readonly maxshape: readonly number[]
  readonly chunks: readonly number[]
}

const [SINGLE, IMPLICIT, FIXED_ARRAY, EXTENSIBLE_ARRAY, TREE] = [1, 2, 3, 4, 5]
const PARAMETER_BYTES = { [FIXED_ARRAY]: 1, [EXTENSIBLE_ARRAY]: 5, [TREE]: 6 }
const SINGLE_IS_FILTERED = 2
const UNLIMITED = 2 ** 63

function boxAt(indices: readonly number[], { chunks }: ChunkedShape): Box {
  return chunks.map((size, axis) => [indices[axis] * size, (indices[axis] + 1) * size])
}

/** Chunks are numbered in C order over the largest shape, with an unlimited axis first. */
function numberedBox(number: number, dataset: ChunkedShape): Box {
  const { maxshape, chunks } = dataset
  const slowest = Math.max(
    0,
    maxshape.findIndex((size) => size >= UNLIMITED),
  )
  const indices = chunks.map(() => 0)
  let left = number
  for (let axis = chunks.length - 1; axis >= 0; axis--) {
    if (axis === slowest) continue
    const count = Math.ceil(maxshape[axis] / chunks[axis])
    indices[axis] = left % count
    left = Math.floor(left / count)
  }
  return boxAt(indices.with(slowest, left), dataset)
}

/** The start of a record, which has `after` further bytes. */
function placeOf(record: Cursor, after = 0): Omit<Chunk, 'box'> | undefined {
  const address = record.address()
  if (address === undefined) return undefined
  if (record.remaining === after) return { address, skipped: 0 }
  return { address, size: record.integer(record.remaining - after - 4), skipped: record.integer(4) }
}

/** The chunks of a layout message of version 3, from after its class. */
export function* chunksVersion3(layout: Cursor, dataset: ChunkedShape): Generator<Chunk> {
  const root = layout.skip(1).address()
  if (root === undefined) return
  for (const record of treeVersion1(layout.file, root, dataset.chunks.length)) {
    const [size, skipped] = [record.integer(4), record.integer(4)]
    const indices = dataset.chunks.map((length) => record.integer(8) / length)
    const address = record.skip(8).address()
    if (address !== undefined) yield { box: boxAt(indices, dataset), address, size, skipped }
  }
}

/** The same for versions 4 and 5. Undefined where all chunks exist, without filters. */
export function chunksVersion4(layout: Cursor, dataset: ChunkedShape): Chunk[] | undefined {
  const [flags, rank, width] = layout.take(3)
  const kind = layout.skip(rank * width).integer(1)
  if (kind === SINGLE) {
    const size = flags & SINGLE_IS_FILTERED ? layout.length() : undefined
    const skipped = size === undefined ? 0 : layout.integer(4)
    const address = layout.address()
    return address === undefined ? [] : [{ box: numberedBox(0, dataset), address, size, skipped }]
  }
  if (kind === IMPLICIT || !(kind in PARAMETER_BYTES)) return undefined
  const index = layout.skip(PARAMETER_BYTES[kind]).address()
  if (index === undefined) return []
  const chunks: Chunk[] = []
  if (kind === TREE) {
    for (const record of treeVersion2(layout.file, index)) {
      const place = placeOf(record, 8 * dataset.chunks.length)
      const indices = place && dataset.chunks.map(() => record.integer(8))
      if (indices) chunks.push({ ...place, box: boxAt(indices, dataset) })
    }
    return chunks
  }
  const records = (kind === FIXED_ARRAY ? fixedArray : extensibleArray)(layout.file, index)
  for (const [number, record] of records) {
    const place = placeOf(record)
    if (place) chunks.push({ ...place, box: numberedBox(number, dataset) })
  }
  return chunks
}
