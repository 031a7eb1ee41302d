import { damaged } from '../../limits'
import { Cursor, type Superblock } from './cursor'

export const MESSAGE = { type: 3, fill: 5, externalFiles: 7, layout: 8, continuation: 16 } as const

const SHARED = 2
const HAS_CREATION_ORDER = 0x04
const HAS_ATTRIBUTE_LIMITS = 0x10
const HAS_TIMES = 0x20

/** The messages of an object's header, by type (section IV.A). Shared ones are left out. */
export function readMessages(file: Superblock, address: number): Map<number, Cursor> {
  const start = Cursor.at(file, address, 40)
  const isOld = start.integer(1) === 1
  const flags = isOld ? 0 : start.skip(4).integer(1)
  const optional = (flags & HAS_TIMES ? 16 : 0) + (flags & HAS_ATTRIBUTE_LIMITS ? 4 : 0)
  const width = isOld ? 4 : 1 << (flags & 3)
  const size = start.skip(isOld ? 7 : optional).integer(width)
  const prefix = isOld ? 16 : 6 + optional + width
  const padding = isOld ? 3 : flags & HAS_CREATION_ORDER ? 2 : 0
  const typeWidth = isOld ? 2 : 1

  const blocks = [Cursor.at(file, address + prefix, size)]
  const visited = new Set<number | undefined>([undefined])
  const messages = new Map<number, Cursor>()
  for (const block of blocks) {
    while (block.remaining >= typeWidth + 3 + padding) {
      const [type, length, kind] = [block.integer(typeWidth), block.integer(2), block.integer(1)]
      const body = new Cursor(file, block.skip(padding).take(length))
      if (!(kind & SHARED)) messages.set(type, body)
      if (type !== MESSAGE.continuation) continue
      const next = body.address()
      if (next === undefined || visited.has(next)) throw damaged('An HDF5 header has no end.')
      visited.add(next)
      blocks.push(Cursor.at(file, next, body.length() - (isOld ? 0 : 4), isOld ? '' : 'OCHK'))
    }
  }
  return messages
}

/** Whether the writer asked that what it leaves out be zero, and did not just leave it at that. */
export function asksForZeros(fill?: Cursor): boolean {
  if (!fill) return false
  const isDefined = fill.integer(1) < 3 ? fill.skip(2).integer(1) : fill.integer(1) & 0x20
  const value = isDefined ? fill.take(fill.integer(4)) : new Uint8Array()
  return value.length > 0 && value.every((byte) => byte === 0)
}

/** Of a floating-point type. */
export function exponentBits(type?: Cursor): number | undefined {
  return type?.skip(13).integer(1)
}
