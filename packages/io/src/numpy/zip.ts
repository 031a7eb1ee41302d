import { InputError } from '@subspan/core'
import crc32 from 'crc-32'
import { checkExpansion } from '../bytes/inflate'
import { type ScalarType, scalarAt } from '../bytes/scalars'
import { type Bytes, bufferOf, readExactly, section, viewOf } from '../bytes/source'
import { beyondLimit, damaged, LIMITS } from '../limits'

// The directory of a zip, with the 64-bit extension (PKWARE, APPNOTE 4.3 and 4.5.3). Libraries want
// the whole archive in memory; this reads members where they lie.

export interface ZipMember {
  readonly name: string
  readonly deflated: boolean
  /** Once unpacked. */
  readonly size: number
  readonly stored: Bytes
  /** The CRC-32 of the unpacked bytes, with a sign. */
  readonly checksum: number
}

const END = 'PK\x05\x06'
const END_64_LOCATOR = 0x07064b50
const DIRECTORY_ENTRY = 0x02014b50
const LONGEST_TAIL = 20 + 22 + 0xffff
const SEE_64 = 0xffffffff
const CHECKED_AT_ONCE = 2 ** 20

function fields(bytes: Uint8Array): (offset: number, type: ScalarType) => number {
  const view = viewOf(bytes)
  return (offset, type) => scalarAt(view, offset, { type, little: true })
}

function readDirectory(source: Bytes): Uint8Array {
  const tail = source.read(Math.max(0, source.size - LONGEST_TAIL), LONGEST_TAIL)
  const end = bufferOf(tail).lastIndexOf(END, undefined, 'latin1')
  if (end < 0) throw damaged('The archive has no directory.')
  const field = fields(tail)
  if (end < 20 || field(end - 20, 'uint32') !== END_64_LOCATOR)
    return readExactly(source, field(end + 16, 'uint32'), field(end + 12, 'uint32'))
  const wide = fields(readExactly(source, field(end - 12, 'uint64'), 56))
  return readExactly(source, wide(48, 'uint64'), wide(40, 'uint64'))
}

/** Replaces each value that overflowed by its 64-bit twin from the extra fields. */
function widen(values: readonly number[], extra: Uint8Array): readonly number[] {
  const field = fields(extra)
  for (let at = 0; at + 4 <= extra.length; at += 4 + field(at + 2, 'uint16')) {
    if (field(at, 'uint16') !== 1) continue
    let used = 0
    return values.map((value) => (value === SEE_64 ? field(at + 4 + 8 * used++, 'uint64') : value))
  }
  return values
}

export function zipMembers(source: Bytes): ZipMember[] {
  const directory = readDirectory(source)
  const field = fields(directory)
  const members: ZipMember[] = []
  for (let at = 0; at < directory.length; ) {
    if (field(at, 'uint32') !== DIRECTORY_ENTRY)
      throw damaged("The archive's directory is garbled.")
    if (members.length === LIMITS.entries)
      throw beyondLimit('The number of members', LIMITS.entries)
    const nameEnd = at + 46 + field(at + 28, 'uint16')
    const extraEnd = nameEnd + field(at + 30, 'uint16')
    const name = new TextDecoder().decode(directory.subarray(at + 46, nameEnd))
    const method = field(at + 10, 'uint16')
    if (field(at + 8, 'uint16') & 1 || (method !== 0 && method !== 8)) {
      throw new InputError(`"${name}" is encrypted, or compressed other than by deflate.`, {
        fix: 'Unpack it, or save it with numpy.savez or numpy.savez_compressed.',
      })
    }
    const [size, storedSize, offset] = widen(
      [24, 20, 42].map((place) => field(at + place, 'uint32')),
      directory.subarray(nameEnd, extraEnd),
    )
    checkExpansion(storedSize, size)
    const local = fields(readExactly(source, offset, 30))
    const start = offset + 30 + local(26, 'uint16') + local(28, 'uint16')
    const stored = section(source, start, storedSize)
    members.push({ name, deflated: method === 8, size, stored, checksum: field(at + 16, 'int32') })
    at = extraEnd + field(at + 32, 'uint16')
  }
  return members
}

/** Returns a member's unpacked content, once all of it has passed the checksum. */
export function verified({ name, checksum }: ZipMember, content: Bytes): Bytes {
  let found = 0
  for (let at = 0; at < content.size; at += CHECKED_AT_ONCE)
    found = crc32.buf(content.read(at, CHECKED_AT_ONCE), found)
  if (found !== checksum) throw damaged(`"${name}" fails its checksum.`)
  return content
}
