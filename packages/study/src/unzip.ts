import crc32 from 'crc-32'
import { unzipSync } from 'fflate'

/** Our archives are not compressed; this leaves room for one that a user has zipped again. */
const MAX_EXPANSION = 200
const END_OF_DIRECTORY = 0x06054b50

/** The CRC-32 of each entry in turn, from the central directory (PKWARE APPNOTE 4.3.12 and 4.3.16). */
function recordedChecksums(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let end = bytes.length - 22
  while (view.getUint32(end, true) !== END_OF_DIRECTORY) end--
  let record = view.getUint32(end + 16, true)
  return Array.from({ length: view.getUint16(end + 8, true) }, () => {
    const checksum = view.getInt32(record + 16, true)
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(record + field, true))
    record += 46 + name + extra + comment
    return checksum
  })
}

/** The entries of a zip, each tested against its checksum, which fflate does not do. */
export function unzipChecked(bytes: Uint8Array): Record<string, Uint8Array> {
  const names: string[] = []
  let total = 0
  const entries = unzipSync(bytes, {
    filter({ name, originalSize }) {
      names.push(name)
      total += originalSize
      if (total > MAX_EXPANSION * bytes.length)
        throw new Error(`it claims to expand over ${MAX_EXPANSION} times`)
      return true
    },
  })
  const checksums = recordedChecksums(bytes)
  const damaged = names.find((name, i) => crc32.buf(entries[name]) !== checksums[i])
  if (damaged !== undefined) throw new Error(`${damaged} fails its checksum`)
  return entries
}
