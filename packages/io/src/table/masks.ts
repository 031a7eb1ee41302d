import type { Columns } from './columns'
import type { MaskRule } from './roles'

const HIDES: Readonly<Record<MaskRule, (flag: number) => boolean>> = {
  'not 0': (flag) => flag !== 0,
  '0': (flag) => flag === 0,
  '0 or less': (flag) => flag <= 0,
}

/** Some programs mark the valid vectors in a "mask". It shows where all the others are empty or 0. */
export function settleMasks(columns: Columns, read: (j: number) => Float64Array): Columns {
  const masks = columns.masks.map((mask) => {
    if (mask.rule !== 'not 0') return mask
    const flags = read(mask.column)
    const holdsData = (isMarked: boolean): boolean =>
      columns.data.some((j) => read(j).some((value, i) => value && (flags[i] !== 0) === isMarked))
    return !holdsData(false) && holdsData(true) ? { ...mask, rule: '0' as const } : mask
  })
  return { ...columns, masks }
}

/** A copy of a column with NaN in the rows that the masks hide; the column itself if there are none. */
export function masked(
  values: Float64Array,
  masks: Columns['masks'],
  read: (j: number) => Float64Array,
): Float64Array {
  return masks.reduce((result, { column, rule }) => {
    const flags = read(column)
    if (flags.length !== result.length) return result
    return result.map((value, i) => (HIDES[rule](flags[i]) ? Number.NaN : value))
  }, values)
}
