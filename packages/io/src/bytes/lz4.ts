import { damaged } from '../limits'

const SHORTEST_MATCH = 4

/** Fills `out` from one block of "LZ4 Block Format Description" (Collet). */
export function decodeLz4Block(input: Uint8Array, out: Uint8Array): void {
  const fault = (): Error => damaged('LZ4 data cannot be unpacked.')
  let read = 0
  let written = 0

  function length(nibble: number): number {
    let total = nibble
    for (let more = nibble === 15; more; more = input[read++] === 255) total += input[read]
    return total
  }

  while (read < input.length) {
    const token = input[read++]
    const literals = length(token >> 4)
    if (!(read + literals <= input.length && written + literals <= out.length)) throw fault()
    out.set(input.subarray(read, read + literals), written)
    read += literals
    written += literals
    if (read === input.length) break
    const distance = input[read++] + 256 * input[read++]
    const end = written + SHORTEST_MATCH + length(token & 15)
    if (!(distance > 0 && distance <= written && end <= out.length)) throw fault()
    for (; written < end; written++) out[written] = out[written - distance]
  }
  if (written !== out.length) throw fault()
}
