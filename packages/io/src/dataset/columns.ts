// Tables as snapshots.
import {
  type ArrayEntry,
  type Logger,
  type NumericEntry,
  type OpenFile,
  type TableEntry,
  withinFile,
} from '@subspan/core'
import { column, fromColumns } from '@subspan/linalg'
import { fieldEntry } from '../field-entry'
import type { Orientation } from '../snapshots/layout'
import type { NamedEntry } from './entries'

/** The entry of a file that is one table, or the sheet that the user named. */
export function tableOf({ entries, name }: OpenFile): TableEntry | undefined {
  const tables = entries.filter((entry) => entry.kind === 'table')
  return (
    tables.find((table) => table.name === name) ?? (entries.length === 1 ? tables[0] : undefined)
  )
}

/** A table's columns as fields. Undefined for a bare matrix, or where `along` says that it is one. */
export function tableAsFields(
  file: OpenFile,
  named: boolean,
  along?: Orientation,
): OpenFile | undefined {
  const described = withinFile(file.path, () => tableOf(file)?.asFields?.(named, along))
  return described && { ...described, path: file.path, format: file.format }
}

/** Columns that are one field at successive times, as one entry. Undefined if they are not alike. */
export function columnsAsSeries(columns: readonly NamedEntry[]): NumericEntry | undefined {
  const entries = columns.map(({ entry }) => entry as ArrayEntry)
  const [{ field, shape, type }] = entries
  const areAlike = entries.every((entry) => entry.shape.join() === shape.join())
  if (!field || field.times || entries.length < 2 || !areAlike) return undefined
  const description = {
    ...field,
    name: 'state',
    type,
    count: shape[0],
    times: [...entries.keys()],
    isCounted: true,
  }
  return fieldEntry(description, (step) => entries[step].read())
}

/** A bare table with its columns in the order of another's, where they have the same headings. */
export function withColumnsOf(
  reference: readonly string[],
  table: TableEntry,
  path: string,
  logger: Logger,
): TableEntry {
  const { names } = table.read()
  if (names.length !== reference.length || names.every((name, j) => name === reference[j]))
    return table
  const order = reference.map((name) => names.indexOf(name))
  if (order.includes(-1) || new Set(order).size < order.length) {
    logger.warn(
      `${path} has other headings than the first file. Its columns are taken in their order.`,
    )
    return table
  }
  logger.note('The files order their columns differently; they are matched by name.')
  const read: TableEntry['read'] = () => {
    const { values } = table.read()
    return { names: reference, values: fromColumns(order.map((j) => column(values, j))) }
  }
  return { ...table, read }
}
