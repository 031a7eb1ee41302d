import type { DataEntry, DataFile, DataSource, Logger } from '@subspan/core'
import { SILENT } from '../silent'
import { readBody } from './body'
import type { DecimalMark } from './cells'
import { detectDialect } from './dialect'
import { tableFields } from './fields'
import { type Lines, splitLines } from './lines'
import { outlineOf } from './outline'
import type { ParsedTable } from './plan'
import { programLayout } from './programs'
import { retained } from './retained'
import { readText } from './text'

export interface TableOptions {
  readonly decimal?: DecimalMark
  /** Whether the first row of numbers is the header, in a table with none in words. */
  readonly header?: boolean
}

/** What a cell of text takes in memory, roughly. */
const LABEL_BYTES = 32

export function parseTable(lines: Lines, options: TableOptions, logger: Logger): ParsedTable {
  const dialect = detectDialect(lines, options.decimal, logger)
  const outline = outlineOf(lines, dialect, options.header, logger)
  return { table: readBody(outline, dialect, lines.unfinished), probes: lines.probes }
}

function bytesOf({ table: { values, labels = [] } }: ParsedTable): number {
  return values.data.buffer.byteLength + LABEL_BYTES * labels.length * values.rows
}

/** @param parse - Called now, and again in silence if the table has had to make room for others. */
export function tableEntry(
  described: Pick<DataEntry, 'name' | 'type'>,
  parse: (logger: Logger) => ParsedTable,
  logger: Logger,
): DataEntry {
  const load = retained(parse(logger), () => parse(SILENT), bytesOf)
  const { rows, cols } = load().table.values
  return {
    ...described,
    kind: 'table',
    shape: [rows, cols],
    read: () => load().table,
    asFields: (named, along) => tableFields(load, named, along),
  }
}

export function openTable(source: DataSource, logger: Logger, options: TableOptions): DataFile {
  const parse = (listener: Logger): ParsedTable =>
    parseTable(programLayout(splitLines(readText(source)), source.path), options, listener)
  return { entries: [tableEntry({ name: 'table', type: 'text' }, parse, logger)] }
}
