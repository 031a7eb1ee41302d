import { damaged } from '../limits'

/** The values of each place together, from an array for each component. Absent ones are zero. */
export function interleave(columns: readonly Float64Array[], width = columns.length): Float64Array {
  const count = columns[0]?.length ?? 0
  if (columns.some(({ length }) => length !== count))
    throw damaged('The components of a vector differ in length.')
  const values = new Float64Array(width * count)
  for (const [k, column] of columns.entries()) {
    for (let i = 0; i < count; i++) values[i * width + k] = column[i]
  }
  return values
}
