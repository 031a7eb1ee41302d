import type { Range } from '../draw/axis'
import { type ColourScale, colourCode, INVALID, LEVELS } from '../draw/colour'
import type { Frame } from './sheet'

/** A picture in space as a finished page holds it: a colour code for each place. */
export interface StoredView {
  readonly label: string
  readonly codes: Uint8Array
  readonly colours: ColourScale
}

export function storedView(label: string, { values }: Frame, colours: ColourScale): StoredView {
  const [low, high] = colours.range
  return {
    label,
    colours,
    codes: new Uint8Array(values.length).map((_, i) => colourCode(values[i], low, high)),
  }
}

/** Values that have these codes on this scale. */
export function valuesOf(codes: Uint8Array, [low, high]: Range): Float64Array {
  return new Float64Array(codes.length).map((_, i) => {
    if (codes[i] === 0) return Number.NaN
    return codes[i] === INVALID ? Infinity : low + ((codes[i] - 1) * (high - low)) / (LEVELS - 1)
  })
}
