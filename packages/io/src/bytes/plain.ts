import { decodeText, wideEncoding } from '@subspan/core'
import { beyondLimit, LIMITS } from '../limits'
import { gunzipIfNeeded, uncompressedHead } from './inflate'
import { type Bytes, inMemory, readAll } from './source'

/** Binary numbers further on can look like UTF-16, so the first character must too. */
function isWide(bytes: Uint8Array): boolean {
  const marked = bytes[0] + bytes[1] === 0xff + 0xfe
  return (marked || (bytes[0] === 0) !== (bytes[1] === 0)) && wideEncoding(bytes) !== undefined
}

function narrowed(bytes: Uint8Array): Uint8Array {
  if (!isWide(bytes)) return bytes
  if (bytes.length > LIMITS.textBytes)
    throw beyondLimit(`${bytes.length} bytes of UTF-16`, LIMITS.textBytes, 'Save it as UTF-8.')
  return Buffer.from(decodeText(bytes))
}

/** A file of text, which may have binary numbers in it, without gzip and as UTF-8 if in UTF-16. */
export function plainBytes(source: Bytes): Bytes {
  const head = source.read(0, 512)
  const isPlain = !(head[0] === 0x1f && head[1] === 0x8b) && !isWide(head)
  return isPlain ? source : inMemory(narrowed(gunzipIfNeeded(readAll(source))))
}

/** The start of `plainBytes`, as text. */
export function plainHead(head: Uint8Array): string {
  return new TextDecoder().decode(narrowed(uncompressedHead(head)))
}
