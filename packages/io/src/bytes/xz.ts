import { LzmaDecoder, lzmaFault } from './lzma'

const STREAM_HEADER_BYTES = 12
const LZMA_CHUNK = 0x80
const RESETS_STATE = 0xa0
const HAS_PROPERTIES = 0xc0

/** Fills `out` from an .xz stream of one block of LZMA2 chunks, which is what VTK writes. */
export function decodeXz(input: Uint8Array, out: Uint8Array): void {
  let read = STREAM_HEADER_BYTES + 4 * (input[STREAM_HEADER_BYTES] + 1)
  let decoder: LzmaDecoder | undefined
  let properties = Number.NaN
  const size = (): number => 256 * input[read++] + input[read++] + 1

  function take(length: number): Uint8Array {
    read += length
    if (!(read <= input.length)) throw lzmaFault()
    return input.subarray(read - length, read)
  }

  for (let written = 0; written < out.length; ) {
    const control = input[read++]
    const length = (control >= LZMA_CHUNK ? (control & 0x1f) << 16 : 0) + size()
    if (!(control > 0 && written + length <= out.length)) throw lzmaFault()
    if (control < LZMA_CHUNK) {
      out.set(take(length), written)
    } else {
      const packed = size()
      if (control >= HAS_PROPERTIES) properties = input[read++]
      if (control >= RESETS_STATE || !decoder) decoder = new LzmaDecoder(properties)
      decoder.decode(take(packed), out.subarray(0, written + length), written)
    }
    written += length
  }
}
