import { gzipSync, strToU8, zlibSync } from 'fflate'

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]
const INDEXED_COLOUR = 3
const FILTER_UP = 2

function bigEndian(value: number): number[] {
  return [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255]
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(12 + data.length)
  bytes.set([...bigEndian(data.length), ...strToU8(type)])
  bytes.set(data, 8)
  // A gzip trailer holds the same CRC-32 as a chunk, with its bytes in the other order.
  const checksum = gzipSync(bytes.subarray(4, -4), { level: 0 }).slice(-8, -4).reverse()
  bytes.set(checksum, bytes.length - 4)
  return bytes
}

/** An indexed PNG whose first colour is transparent. `palette` has four bytes to a colour. */
export function encodePng(codes: Uint8Array, width: number, palette: Uint8Array): Uint8Array {
  const height = codes.length / width
  const rows = new Uint8Array(codes.length + height)
  for (let j = 0, next = 0; j < height; j++) {
    rows[next++] = FILTER_UP
    for (let k = j * width; k < (j + 1) * width; k++) {
      rows[next++] = j === 0 ? codes[k] : codes[k] - codes[k - width]
    }
  }
  const parts = [
    SIGNATURE,
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, INDEXED_COLOUR, 0, 0, 0]),
    chunk(
      'PLTE',
      palette.filter((_, i) => i % 4 < 3),
    ),
    chunk('tRNS', [0]),
    chunk('IDAT', zlibSync(rows, { level: 3 })),
    chunk('IEND', []),
  ]
  const file = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0))
  let offset = 0
  for (const part of parts) {
    file.set(part, offset)
    offset += part.length
  }
  return file
}
