import { encodeNpyHeader } from '@subspan/core'

const PIECE_VALUES = 2 ** 24

/** The pieces of a `.npy` file in C order. Each of `parts` is asked for only when its turn comes. */
export function* npyPieces(
  shape: readonly number[],
  parts: Iterable<Float64Array>,
): Generator<Uint8Array> {
  yield encodeNpyHeader('<f8', shape)
  for (const part of parts) {
    for (let start = 0; start < part.length; start += PIECE_VALUES) {
      const { buffer, byteOffset, byteLength } = part.subarray(start, start + PIECE_VALUES)
      yield new Uint8Array(buffer, byteOffset, byteLength)
    }
  }
}
