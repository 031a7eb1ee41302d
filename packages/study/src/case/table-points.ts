import { InputError, type ParameterValues, suggest, type Table } from '@subspan/core'

/** The parameter that a heading stands for, whatever its letter case. */
function parameterOf(heading: string, known: readonly string[]): string {
  if (known.includes(heading)) return heading
  const matches = known.filter((name) => name.toLowerCase() === heading.toLowerCase())
  if (matches.length === 1) return matches[0]
  throw new InputError(`The table's column "${heading}" is no parameter of the model.`, {
    fix: suggest(heading, known),
  })
}

/**
 * One point for each row of a table, with the model's defaults for the parameters that it lacks.
 * A table without a header must give every parameter, in the model's order.
 */
export function tablePoints(
  { names, values }: Table,
  defaults: ParameterValues,
): ParameterValues[] {
  const known = Object.keys(defaults)
  const { rows, cols, data } = values
  if (rows === 0) throw new InputError('The table has no rows.')
  if (names.length === 0 && cols !== known.length) {
    throw new InputError(
      `The table has no header and ${cols} columns, and the model has ${known.length} parameters.`,
      { fix: `Add a header that names them: ${known.join(', ')}.` },
    )
  }
  const columns = names.length > 0 ? names.map((name) => parameterOf(name, known)) : known
  const repeated = columns.find((name, j) => columns.indexOf(name) < j)
  if (repeated)
    throw new InputError(`The table has two columns for "${repeated}".`, { fix: 'Remove one.' })
  return Array.from({ length: rows }, (_, i) => ({
    ...defaults,
    ...Object.fromEntries(columns.map((name, j) => [name, data[i + j * rows]])),
  }))
}
