import type { Metadata } from 'h5wasm/node'
import { type Box, intersection, volumeOf, wholeBox } from '../boxes'
import { type Chunk, chunksVersion3, chunksVersion4 } from './chunks'
import type { Cursor, Superblock } from './cursor'
import { asksForZeros, exponentBits, MESSAGE, readMessages } from './header'
import { type Mapping, readMappings } from './mappings'

/** Where the values of a dataset lie. */
export interface Storage {
  readonly chunks?: readonly Chunk[]
  readonly mappings?: readonly Mapping[]
  /** The parts that hold values. Undefined if all do. */
  readonly written?: readonly Box[]
  /** The number of elements outside these. */
  readonly unwritten: number
  readonly fillsWithZeros: boolean
  /** Of a 16-bit float: 5 in IEEE's, and 8 in bfloat16. */
  readonly exponentBits?: number
}

const [CONTIGUOUS, CHUNKED, VIRTUAL] = [1, 2, 3]

function readLayout(
  layout: Cursor,
  metadata: Metadata,
): Pick<Storage, 'chunks' | 'mappings' | 'written'> {
  const [version, kind] = layout.take(2)
  const { shape, maxshape, chunks: sizes } = metadata
  if (version < 3 || version > 5 || !shape) return {}
  if (kind === CONTIGUOUS) return layout.address() === undefined ? { written: [] } : {}
  if (kind === VIRTUAL) {
    const mappings = readMappings(layout, shape)
    return { mappings, written: mappings.flatMap(({ boxes }) => boxes) }
  }
  if (kind !== CHUNKED || !sizes) return {}
  const dataset = { shape, maxshape: maxshape ?? shape, chunks: sizes }
  const chunks =
    version === 3 ? [...chunksVersion3(layout, dataset)] : chunksVersion4(layout, dataset)
  return { chunks, written: chunks?.map(({ box }) => box) }
}

/** @param address - Of the dataset's header. */
export function readStorage(file: Superblock, address: number, metadata: Metadata): Storage {
  const messages = readMessages(file, address)
  const layout = messages.has(MESSAGE.externalFiles) ? undefined : messages.get(MESSAGE.layout)
  const { chunks, mappings, written } = layout ? readLayout(layout, metadata) : {}
  const whole = wholeBox(metadata.shape ?? [0])
  const held = (written ?? [whole]).reduce(
    (sum, box) => sum + volumeOf(intersection(box, whole)),
    0,
  )
  const unwritten = Math.max(0, volumeOf(whole) - held)
  const isHalf = metadata.type === 1 && metadata.size === 2
  return {
    chunks,
    mappings,
    written: unwritten > 0 ? written : undefined,
    unwritten,
    fillsWithZeros: unwritten > 0 && asksForZeros(messages.get(MESSAGE.fill)),
    exponentBits: isHalf ? exponentBits(messages.get(MESSAGE.type)) : undefined,
  }
}
