import { type Bytes, latin1, readExactly } from '../../bytes/source'
import { damaged } from '../../limits'

// The library's bindings do not tell which parts of a dataset were written, and cannot unpack LZF.
// This folder reads that much of "HDF5 File Format Specification Version 3.0" itself.

/** A file, and how its superblock says that places in it are written. */
export interface Superblock {
  readonly bytes: Bytes
  /** Addresses count from here. */
  readonly base: number
  readonly addressSize: number
  readonly lengthSize: number
}

/** Where the superblock starts. It may follow a block of the user's own, of 512 bytes or 2^k times that. */
export function superblockOffset(bytes: Bytes): number | undefined {
  for (let offset = 0; offset < bytes.size; offset = Math.max(512, 2 * offset)) {
    if (latin1(bytes.read(offset, 8)) === '\x89HDF\r\n\x1a\n') return offset
  }
  return undefined
}

export function readSuperblock(bytes: Bytes): Superblock {
  const base = superblockOffset(bytes) ?? 0
  const head = readExactly(bytes, base, 16)
  const [addressSize, lengthSize] = head.subarray(head[8] < 2 ? 13 : 9)
  return { bytes, base, addressSize, lengthSize }
}

/** Reads the little-endian fields of one structure in turn. */
export class Cursor {
  private position = 0

  constructor(
    readonly file: Superblock,
    private readonly bytes: Uint8Array,
  ) {}

  /** Over at most `size` bytes from an address on, and past the signature that they start with. */
  static at(file: Superblock, address: number, size: number, signature = ''): Cursor {
    const start = file.base + address
    const length = Math.min(size, file.bytes.size - start)
    const cursor = new Cursor(file, readExactly(file.bytes, start, length))
    if (latin1(cursor.take(signature.length)) === signature) return cursor
    throw damaged(`HDF5's "${signature}" is expected at byte ${start}.`)
  }

  get remaining(): number {
    return this.bytes.length - this.position
  }

  take(length: number): Uint8Array {
    if (!(length >= 0 && length <= this.remaining)) throw damaged('An HDF5 structure ends early.')
    this.position += length
    return this.bytes.subarray(this.position - length, this.position)
  }

  skip(length: number): this {
    this.take(length)
    return this
  }

  /** Moves past a text that ends in a zero. */
  skipText(): this {
    return this.skip(this.bytes.indexOf(0, this.position) + 1 - this.position)
  }

  integer(size: number): number {
    return this.take(size).reduceRight((value, byte) => 256 * value + byte, 0)
  }

  /** Undefined where nothing has been stored. */
  address(): number | undefined {
    const address = this.integer(this.file.addressSize)
    return address >= 256 ** this.file.addressSize - 1 ? undefined : address
  }

  length(): number {
    return this.integer(this.file.lengthSize)
  }
}
