import { InputError, type Logger } from '@subspan/core'
import { excerpt } from '../bytes/number'
import { cellNumber, type DecimalMark, type Delimiter, isNumber, splitCells } from './cells'
import { type Line, type Lines, sampleOf } from './lines'

export interface Dialect {
  readonly delimiter: Delimiter
  readonly decimal: DecimalMark
}

const DELIMITERS: readonly Delimiter[] = [';', '\t', ',', '|', ' ']
const FLAG =
  'Give --decimal comma or --decimal point, or save it with points and no thousands marks.'

/** Whether tabs only align the columns, so that the gaps between them are no empty cells. */
function tabsAlign(rows: readonly Line[]): boolean {
  const counts = sampleOf(rows)
    .concat(rows.slice(0, 20))
    .map(({ text }) => text.split('\t').length)
  return new Set(counts.filter((count) => count > 1)).size > 1
}

/** The delimiter that leaves the largest share of numbers; the earlier wins a tie. */
function likeliestDelimiter(rows: readonly Line[]): Delimiter {
  const sample = sampleOf(rows)
  let best = { delimiter: ' ' as Delimiter, share: 0 }
  for (const delimiter of DELIMITERS) {
    if (delimiter !== ' ' && !sample.some(({ text }) => text.includes(delimiter))) continue
    const split = sample.map(({ text }) => splitCells(text, delimiter))
    const countsGaps = delimiter === '\t' && tabsAlign(rows)
    const shares = split.map((cells) => {
      const filled = countsGaps ? cells : cells.filter(Boolean)
      return filled.filter(isNumber).length / Math.max(filled.length, 1)
    })
    const share = shares.reduce((sum, value) => sum + value, 0)
    if (share > best.share) best = { delimiter, share }
  }
  return best.delimiter
}

/** Rows such as `1,5` are two whole numbers, or one number with a decimal comma. */
function isOneColumn(
  rows: readonly Line[],
  decimal: DecimalMark | undefined,
  logger: Logger,
): boolean {
  const first = rows.findIndex(({ text }) => /^\s*[+-]?\d/.test(text))
  const body = rows.slice(first).map(({ text }) => text.trim())
  if (first < 0 || !body.every((text) => /^[+-]?\d+(,\d+)?(e[+-]?\d+)?$/i.test(text))) return false
  if (decimal) return decimal === 'comma'
  if (first > 0) return !rows[first - 1].text.includes(',')
  if (body.some((text) => !text.includes(',') || /,0\d/.test(text))) return true
  logger.warn(`Reading "${body[0]}" as two columns. If it is one number, give --decimal comma.`)
  return false
}

/** The mark that some cell proves. `1,234` proves none. */
function provenDecimal(rows: readonly Line[], delimiter: Delimiter): DecimalMark {
  const mayHoldComma = delimiter === ',' ? '"' : ','
  if (!rows.some(({ text }) => text.includes(mayHoldComma))) return 'point'
  let doubt: InputError | undefined
  for (const { number, text } of rows) {
    for (const cell of splitCells(text, delimiter)) {
      const [point, comma] = [cellNumber(cell, 'point'), cellNumber(cell, 'comma')]
      if (Object.is(point, comma)) continue
      if (point === undefined) return 'comma'
      if (comma === undefined) return 'point'
      if (!cell.includes(',')) continue
      doubt ??= new InputError(`${excerpt(cell)} could be ${comma} or ${point}.`, {
        line: number,
        fix: FLAG,
      })
    }
  }
  // Spreadsheets write semicolons just where the comma is the decimal mark.
  if (doubt && delimiter !== ';') throw doubt
  return doubt ? 'comma' : 'point'
}

export function detectDialect(
  { rows, declared }: Lines,
  decimal: DecimalMark | undefined,
  logger: Logger,
): Dialect {
  const delimiter = declared ?? likeliestDelimiter(rows)
  if (!declared && delimiter === ',' && isOneColumn(rows, decimal, logger))
    return { delimiter: ';', decimal: 'comma' }
  return { delimiter, decimal: decimal ?? provenDecimal(rows, delimiter) }
}
