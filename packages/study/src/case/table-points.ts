import {
  InputError,
  isRunNumber,
  matchHeading,
  type ParameterValues,
  suggest,
  type Table,
} from '@subspan/core'
import { column } from '@subspan/linalg'

/** The parameter that a heading stands for, whatever its letter case and with or without its unit. */
function parameterOf(heading: string, known: readonly string[]): string {
  const matches = matchHeading(heading, known)
  if (matches.length === 1) return matches[0]
  throw new InputError(`The table's column "${heading}" is no parameter of the model.`, {
    fix: suggest(heading, known),
  })
}

/** A column of text may name the runs, but cannot be a parameter. */
function requireNumbers({ labels = [] }: Table, known: readonly string[]): void {
  const text = labels.find(({ name }) => matchHeading(name, known).length > 0)
  if (text)
    throw new InputError(
      `The table's column "${text.name}" holds text, such as "${text.cells[0]}".`,
      {
        fix: 'Give plain numbers, with any unit in the header.',
      },
    )
}

/**
 * One point for each row of a table, with the model's defaults for the parameters that it lacks.
 * A table without a header must give every parameter, in the model's order.
 */
export function tablePoints(table: Table, defaults: ParameterValues): ParameterValues[] {
  const { names, values } = table
  const known = Object.keys(defaults)
  requireNumbers(table, known)
  const { rows, cols, data } = values
  if (rows === 0) throw new InputError('The table has no rows.')
  if (names.length === 0 && cols !== known.length) {
    throw new InputError(
      `The table has no header and ${cols} columns, and the model has ${known.length} parameters.`,
      { fix: `Add a header that names them: ${known.join(', ')}.` },
    )
  }
  const numbersRows = (name: string, j: number): boolean =>
    cols > 1 && matchHeading(name, known).length === 0 && isRunNumber(name, column(values, j))
  const columns =
    names.length > 0
      ? names.map((name, j) => (numbersRows(name, j) ? undefined : parameterOf(name, known)))
      : known
  const repeated = columns.find((name, j) => name && columns.indexOf(name) < j)
  if (repeated)
    throw new InputError(`The table has two columns for "${repeated}".`, { fix: 'Remove one.' })
  return Array.from({ length: rows }, (_, i) => ({
    ...defaults,
    ...Object.fromEntries(columns.flatMap((name, j) => (name ? [[name, data[i + j * rows]]] : []))),
  }))
}
