import { Cursor, type Superblock } from './cursor'

// The fixed and the extensible array (appendices VII.C and VII.D), which list chunks by number.

/** The record of each chunk, with its number. A record starts with the chunk's address. */
export type Records = Generator<[index: number, record: Cursor]>

const CHECKSUM = 4
/** Signature, version and client. */
const PREFIX = 6
const HEADER_BYTES = 128

function* records(block: Cursor, first: number, count: number, size: number): Records {
  for (let k = 0; k < count; k++) yield [first + k, new Cursor(block.file, block.take(size || -1))]
}

function isSet(bitmap: Uint8Array, bit: number): boolean {
  return (bitmap[bit >> 3] & (0x80 >> (bit & 7))) !== 0
}

export function* fixedArray(file: Superblock, address: number): Records {
  const header = Cursor.at(file, address, HEADER_BYTES, 'FAHD').skip(2)
  const [size, page] = [header.integer(1), 2 ** header.integer(1)]
  const [count, start] = [header.length(), header.address()]
  if (start === undefined) return
  const pages = Math.ceil(count / page)
  const length = HEADER_BYTES + count * size + pages * (1 + CHECKSUM)
  const block = Cursor.at(file, start, length, 'FADB').skip(2 + file.addressSize)
  if (pages <= 1) return yield* records(block, 0, count, size)
  const written = block.take(Math.ceil(pages / 8))
  for (let k = 0; k < pages; k++) {
    const held = Math.min(page, count - k * page)
    block.skip(CHECKSUM)
    if (isSet(written, k)) yield* records(block, k * page, held, size)
    else block.skip(held * size)
  }
}

interface ExtensibleArray {
  readonly file: Superblock
  readonly size: number
  readonly page: number
  /** The bytes that a secondary or a data block starts with. */
  readonly blockPrefix: number
}

/** Data blocks of one length. */
interface Level {
  readonly first: number
  readonly blocks: number
  readonly length: number
}

/** @param written - A bit for each page of the level, if its blocks have pages. */
function* dataBlocks(
  { file, size, page, blockPrefix }: ExtensibleArray,
  { first, blocks, length }: Level,
  addresses: Cursor,
  written?: Uint8Array,
): Records {
  const held = Math.min(page, length)
  const pages = length / held
  for (let block = 0; block < blocks; block++) {
    const address = addresses.address()
    for (let k = 0; address !== undefined && k < pages; k++) {
      if (written && !isSet(written, block * pages + k)) continue
      const offset = blockPrefix + (pages > 1 ? CHECKSUM + k * (held * size + CHECKSUM) : 0)
      const cursor = Cursor.at(file, address + offset, held * size)
      yield* records(cursor, first + block * length + k * held, held, size)
    }
  }
}

function* secondaryBlock(array: ExtensibleArray, level: Level, address?: number): Records {
  if (address === undefined) return
  const { file, page, blockPrefix } = array
  const bitmap = level.length > page ? level.blocks * Math.ceil(level.length / page / 8) : 0
  const size = blockPrefix + bitmap + level.blocks * file.addressSize
  const block = Cursor.at(file, address, size, 'EASB').skip(blockPrefix - 4)
  yield* dataBlocks(array, level, block, bitmap > 0 ? block.take(bitmap) : undefined)
}

export function* extensibleArray(file: Superblock, address: number): Records {
  const header = Cursor.at(file, address, HEADER_BYTES, 'EAHD').skip(2)
  const [size, countBits, inIndex, shortest, fewestBlocks, pageBits] = header.take(6)
  const start = header.skip(6 * file.lengthSize).address()
  if (start === undefined) return
  const blockPrefix = PREFIX + file.addressSize + Math.ceil(countBits / 8)
  const array = { file, size, page: 2 ** pageBits, blockPrefix }
  const levels = 1 + countBits - Math.log2(shortest || 1)
  const length = HEADER_BYTES + inIndex * size + (2 * fewestBlocks + levels) * file.addressSize
  const index = Cursor.at(file, start, length, 'EAIB').skip(2 + file.addressSize)
  yield* records(index, 0, inIndex, size)
  for (let k = 0, first = inIndex; k < levels; k++) {
    const level = { first, blocks: 2 ** (k >> 1), length: shortest * 2 ** ((k + 1) >> 1) }
    if (level.blocks < fewestBlocks) yield* dataBlocks(array, level, index)
    else yield* secondaryBlock(array, level, index.address())
    first += level.blocks * level.length
  }
}
