import type { DataSource } from '@subspan/core'
import { beyondLimit, damaged, LIMITS } from '../limits'

/** All that most readers need of a file. */
export type Bytes = Pick<DataSource, 'size' | 'read'>

/** Checks the claim against the size of the file before it allocates. */
export function readExactly(source: Bytes, offset: number, length: number): Uint8Array {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size))
    throw damaged(`${length} bytes are expected at byte ${offset} of ${source.size}.`)
  if (length > LIMITS.bytesAtOnce)
    throw beyondLimit(`Reading ${length} bytes at once`, LIMITS.bytesAtOnce)
  return source.read(offset, length)
}

export function readAll(source: Bytes): Uint8Array {
  return readExactly(source, 0, source.size)
}

export function inMemory(bytes: Uint8Array): Bytes {
  return {
    size: bytes.length,
    read: (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
  }
}

/** The `size` bytes from `start` on, as a file of their own. */
export function section(source: Bytes, start: number, size: number): Bytes {
  if (start + size > source.size)
    throw damaged(`${size} bytes are expected at byte ${start} of ${source.size}.`)
  return {
    size,
    read: (offset, length) =>
      source.read(start + offset, Math.max(0, Math.min(length, size - offset))),
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** One character for each byte, so that offsets carry over. */
export function latin1(bytes: Uint8Array): string {
  return bufferOf(bytes).toString('latin1')
}
