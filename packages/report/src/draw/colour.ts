import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic'
import { opened, type Range, rangeOf } from './axis'

/** Pixels are coded 0 where there is no value, 1 to LEVELS along the scale, and INVALID if infinite. */
export const LEVELS = 127
export const INVALID = LEVELS + 1

export interface ColourScale {
  readonly range: Range
  /** Red, green, blue and opacity for each code in turn. */
  readonly palette: Uint8Array
}

export function colourCode(value: number, low: number, high: number): number {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 0 : INVALID
  return 1 + Math.round((LEVELS - 1) * Math.min(1, Math.max(0, (value - low) / (high - low))))
}

function channels(colour: string): number[] {
  if (colour.startsWith('#'))
    return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))
  return Array.from(colour.matchAll(/\d+/g), Number)
}

function paletteOf(colourAt: (share: number) => string): Uint8Array {
  const palette = new Uint8Array(4 * (INVALID + 1))
  for (let level = 0; level < LEVELS; level++) {
    palette.set([...channels(colourAt(level / (LEVELS - 1))), 255], 4 * (level + 1))
  }
  palette.set([255, 0, 255, 255], 4 * INVALID)
  return palette
}

const VIRIDIS = paletteOf(interpolateViridis)
const BLUE_TO_RED = paletteOf((share) => interpolateRdBu(1 - share))

export function sequential(range: Range): ColourScale {
  return { range: opened(range), palette: VIRIDIS }
}

/** White at zero, and as far each way as the largest of these values. */
export function diverging(values: Float64Array): ColourScale {
  const [low, high] = rangeOf([values])
  const reach = Math.max(-low, high, 0)
  return { range: opened([-reach, reach]), palette: BLUE_TO_RED }
}

export function cssGradient({ palette }: ColourScale): string {
  const stops: string[] = []
  for (let code = 1; code <= LEVELS; code += 14)
    stops.push(`rgb(${palette.subarray(4 * code, 4 * code + 3)})`)
  return `linear-gradient(90deg,${stops})`
}
