import { InputError } from '@subspan/core'
import type { Filter } from 'h5wasm/node'
import { decodeLzf } from '../bytes/lzf'
import { viewOf } from '../bytes/source'
import { damaged } from '../limits'

const [SHUFFLE, FLETCHER32, LZF] = [2, 3, 32000]
/** The library has the filters up to this number built in. */
const LAST_BUILT_IN = 6
const CHECKSUM_BYTES = 4

// biome-ignore format: a table
const NAMES: Record<number, string> = {
  307: 'bzip2', 32000: 'LZF', 32001: 'Blosc', 32004: 'LZ4', 32008: 'bitshuffle', 32013: 'ZFP',
  32015: 'Zstandard', 32017: 'SZ', 32024: 'SZ3', 32026: 'Blosc2',
}

/** The error for the first filter that the library lacks, if there is one. */
export function filterError(path: string, filters: readonly Filter[]): InputError | undefined {
  const filter = filters.find(({ id }) => id > LAST_BUILT_IN)
  if (!filter) return undefined
  const name = NAMES[filter.id] ?? (filter.name || 'unnamed')
  return new InputError(
    `"${path}" is packed with the HDF5 filter ${filter.id} (${name}), which is not read.`,
    { fix: 'Convert it where that filter is installed: h5repack -f GZIP=4 IN.h5 OUT.h5' },
  )
}

/** Whether `unfilter` serves, where the library does not. */
export function isLzfPipeline(filters: readonly Filter[]): boolean {
  const ids = filters.map(({ id }) => id)
  return ids.includes(LZF) && ids.every((id) => [SHUFFLE, FLETCHER32, LZF].includes(id))
}

function unshuffle(bytes: Uint8Array, width: number): Uint8Array {
  const count = Math.floor(bytes.length / width)
  const out = new Uint8Array(bytes)
  for (let byte = 0; byte < width; byte++) {
    for (let i = 0; i < count; i++) out[i * width + byte] = bytes[byte * count + i]
  }
  return out
}

/** Fletcher's two sums of big-endian words, modulo 65535. */
function withoutChecksum(bytes: Uint8Array): Uint8Array {
  if (bytes.length < CHECKSUM_BYTES) throw damaged('A chunk has no checksum.')
  const data = bytes.subarray(0, -CHECKSUM_BYTES)
  let [low, high] = [0, 0]
  for (let i = 0; i < data.length; i += 2) {
    low = (low + 256 * data[i] + (data[i + 1] ?? 0)) % 65535
    high = (high + low) % 65535
  }
  const stored = (offset: number): number =>
    viewOf(bytes).getUint16(data.length + offset, true) % 65535
  if (stored(0) === low && stored(2) === high) return data
  throw damaged('A chunk does not match its checksum.')
}

/** Undoes the filters of a chunk of `count` elements, but for those with a bit in `skipped`. */
export function unfilter(
  stored: Uint8Array,
  filters: readonly Filter[],
  skipped: number,
  { count, width }: { count: number; width: number },
): Uint8Array {
  return filters.reduceRight((bytes, { id }, k) => {
    if (skipped & (1 << k)) return bytes
    if (id === SHUFFLE) return unshuffle(bytes, width)
    if (id === FLETCHER32) return withoutChecksum(bytes)
    // Three bytes of LZF give at most 264.
    const room = Math.min(count * width + CHECKSUM_BYTES, 88 * bytes.length)
    return decodeLzf(bytes, new Uint8Array(room))
  }, stored)
}
