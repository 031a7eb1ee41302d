import { damaged } from '../limits'

/** Unpacks the format of LibLZF (Lehmann) into `out`, and returns the part that it fills. */
export function decodeLzf(input: Uint8Array, out: Uint8Array): Uint8Array {
  const fault = (): Error => damaged('LZF data cannot be unpacked.')
  let written = 0
  for (let read = 0; read < input.length; ) {
    const control = input[read++]
    if (control < 32) {
      const end = written + control + 1
      if (read + control >= input.length || end > out.length) throw fault()
      while (written < end) out[written++] = input[read++]
      continue
    }
    const length = control >> 5 === 7 ? 7 + input[read++] : control >> 5
    const distance = 256 * (control & 31) + input[read++] + 1
    const end = written + length + 2
    if (!(distance <= written && end <= out.length)) throw fault()
    for (; written < end; written++) out[written] = out[written - distance]
  }
  return out.subarray(0, written)
}
