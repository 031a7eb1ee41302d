import { InputError } from '@subspan/core'
import { Scanner } from './scanner'

/** All the numbers in a stretch of text. */
export function readNumbers(bytes: Uint8Array): Float64Array {
  const text = new Scanner(bytes)
  const values: number[] = []
  try {
    for (text.skipSpace(); text.remaining > 0; text.skipSpace()) values.push(text.number())
  } catch (error) {
    // The scanner counts lines from the start of the stretch, not of the file.
    throw InputError.is(error) ? error.with({ line: undefined }) : error
  }
  return Float64Array.from(values)
}

/** Passes `count` words without decoding them. */
export function skipWords(text: Scanner, count: number): void {
  const { bytes } = text
  let at = text.position
  for (let left = text.claim(count); left > 0; left--) {
    while (bytes[at] <= 0x20) at++
    if (at >= bytes.length) throw text.fault(`The data ends ${left} short of ${count} numbers.`)
    while (bytes[at] > 0x20) at++
  }
  text.position = at
}
