import type { ArrayEntry } from '@subspan/core'
import { parseNumber } from '../bytes/number'
import { textOf, type Variable } from './variable'

// "CF Metadata Conventions", sections 2.5.1 and 8.1, and the "NetCDF Users Guide", appendix A.

/** What the library leaves in values that were never written. In bytes it may be data. */
// biome-ignore format: a table
const DEFAULT_FILL: Record<string, number> = {
  int16: -32767, uint16: 65535, int32: -2147483647, uint32: 2 ** 32 - 1, int64: -(2 ** 63),
  uint64: 2 ** 64, float32: 15 * 2 ** 119, float64: 15 * 2 ** 119,
}

interface Packing {
  /** Added to negative values, where unsigned integers are stored as signed ones. */
  readonly wrap: number
  readonly missing: readonly number[]
  readonly lowest: number
  readonly highest: number
  readonly scale: number
  readonly offset: number
}

function numbersOf(variable: Variable, attribute: string): readonly number[] {
  const value = variable.attribute(attribute) ?? []
  if (typeof value !== 'string') return value
  return value.split(/[\s,]+/).flatMap((word) => parseNumber(word) ?? [])
}

function packingOf(variable: Variable, isNetcdf: boolean): Packing {
  const { type } = variable.entry
  const isUnsigned = /^int/.test(type) && /^true$/i.test(textOf(variable, '_Unsigned'))
  const wrap = isUnsigned ? 2 ** Number(type.slice(3)) : 0
  // Marks are often given in double precision, for values in single.
  const asStored = (value: number): number =>
    type === 'float32' ? Math.fround(value) : value < 0 ? value + wrap : value
  const stored = (attribute: string): number[] => numbersOf(variable, attribute).map(asStored)

  const fill = stored('_FillValue')
  if (fill.length === 0 && isNetcdf && !isUnsigned && type in DEFAULT_FILL)
    fill.push(DEFAULT_FILL[type])
  const [scale = 1] = numbersOf(variable, 'scale_factor')
  const [offset = 0] = numbersOf(variable, 'add_offset')
  const [
    lowest = stored('valid_min')[0] ?? -Infinity,
    highest = stored('valid_max')[0] ?? Infinity,
  ] = stored('valid_range')
  const missing = [...fill, ...stored('missing_value')].filter((mark) => !Number.isNaN(mark))
  const packing = { wrap, missing, lowest, highest, scale, offset }
  if (!hasUnpackedRange(variable)) return packing
  const [a, b] = [lowest, highest].map((bound) => (bound - offset) / scale)
  return { ...packing, lowest: Math.round(Math.min(a, b)), highest: Math.round(Math.max(a, b)) }
}

/** Against the conventions, some archives bound packed integers in the units of the unpacked values. */
function hasUnpackedRange(variable: Variable): boolean {
  const isPacked = /int/.test(variable.entry.type) && variable.attribute('scale_factor')
  return Boolean(isPacked && ['valid_range', 'valid_min', 'valid_max'].some(variable.isFloat))
}

function unpack(values: Float64Array, packing: Packing): Float64Array {
  const { wrap, missing, lowest, highest, scale, offset } = packing
  const isScaled = scale !== 1 || offset !== 0
  for (let i = 0; i < values.length; i++) {
    const value = values[i] < 0 ? values[i] + wrap : values[i]
    const isMissing = value < lowest || value > highest || missing.includes(value)
    values[i] = isMissing ? Number.NaN : isScaled ? value * scale + offset : value
  }
  return values
}

/**
 * A variable's true values: stored * scale_factor + add_offset, and NaN for those marked as missing.
 *
 * @param isNetcdf - Whether NetCDF wrote it, so that its default fill value holds.
 */
export function unpackedEntry(variable: Variable, isNetcdf: boolean): ArrayEntry {
  const { entry } = variable
  const packing = packingOf(variable, isNetcdf)
  const { wrap, missing, lowest, highest, scale, offset } = packing
  const isPacked = scale !== 1 || offset !== 0
  const hasMarks = missing.length > 0 || lowest > -Infinity || highest < Infinity
  if (!isPacked && !hasMarks && wrap === 0) return entry
  return {
    ...entry,
    ...(isPacked && { type: `packed ${entry.type}` }),
    read: () => unpack(entry.read(), packing),
    ...(entry.readRange && {
      readRange(start, out) {
        entry.readRange?.(start, out)
        unpack(out, packing)
      },
    }),
  }
}
