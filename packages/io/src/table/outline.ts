import { InputError, type Logger } from '@subspan/core'
import { excerpt } from '../bytes/number'
import { allCells, cellNumber, isNumber, resemblesNumber, splitCells } from './cells'
import type { Dialect } from './dialect'
import { findHeadings } from './header'
import { type Line, type Lines, sampleOf } from './lines'
import { judgeFirstRow, rises } from './number-header'
import { headsNames, roleOf } from './roles'
import { isUnitsRow } from './units'

/** Where the numbers of a table are. */
export interface Outline {
  readonly body: readonly Line[]
  /** Empty if there is no header. */
  readonly headings: readonly string[]
  /** For each column, whether it holds a number in the fullest of the last rows. */
  readonly numeric: readonly boolean[]
}

const JUDGED_ROWS = 12

function countNumbers(cells: readonly string[]): number {
  return cells.filter(resemblesNumber).length
}

/** The first row with every number, or a faulty or masked one just above it. */
function bodyStart(
  rows: readonly Line[],
  cellsOf: (row: Line) => string[],
  numeric: readonly boolean[],
): number {
  const isFull = (cells: readonly string[]): boolean =>
    numeric.every((wanted, j) => !wanted || isNumber(cells[j] ?? ''))
  let start = rows.findIndex((row) => isFull(cellsOf(row)))
  if (start < 0) start = rows.length - 1
  for (; start > 0; start--) {
    const cells = cellsOf(rows[start - 1])
    const isRowLike =
      cells.length === numeric.length ||
      cells.every((cell, j) => !cell || numeric[j] === false || /^[+\-\u2212]?[.,]?\d/.test(cell))
    if (!isRowLike || !cells.some(isNumber) || (start > 1 && isUnitsRow(cells))) break
  }
  return start
}

/** Rising numbers after empty or named cells, as in `,0,1,2` and `x,y,0.1,0.2`. */
function isNamedThenNumbered(
  cells: readonly string[],
  numeric: readonly boolean[],
  { decimal }: Dialect,
): boolean {
  const first = cells.findIndex(isNumber)
  if (first < 1) return false
  const numbers = cells.slice(first).map((cell) => cellNumber(cell, decimal) ?? Number.NaN)
  const isHeading = (cell: string, j: number): boolean => {
    if (cell === '' || roleOf(cell) || headsNames(cell)) return true
    return numeric[j] && numbers.length > 1 && !/\d/.test(cell)
  }
  return cells.slice(0, first).every(isHeading) && rises(numbers)
}

/** Whether the first of the rows of numbers heads the others. The user is told unless it is plain. */
function startsWithHeader(
  { body, numeric }: Omit<Outline, 'headings'>,
  dialect: Dialect,
  logger: Logger,
): boolean {
  const rows = body.slice(0, JUDGED_ROWS).map(({ text }) => splitCells(text, dialect.delimiter))
  const numbers = rows.map((cells) => cells.filter((_, j) => numeric[j]))
  const verdict = isNamedThenNumbered(rows[0], numeric, dialect)
    ? 'header'
    : judgeFirstRow(numbers, body.length, dialect.decimal)
  const line = `Line ${body[0].number}, ${excerpt(body[0].text.trim())},`
  if (verdict === 'header')
    logger.note(`${line} is taken as the header. If it is data, give --header no.`)
  if (verdict === 'doubtful') {
    logger.warn(
      `${line} rises as the numbers or times of columns do, and is read as data. If it is a header, give --header yes; if not, --header no.`,
    )
  }
  return verdict === 'header'
}

/** @param header - Whether the first row of numbers is the header, in a table with none in words. */
export function outlineOf(
  lines: Lines,
  dialect: Dialect,
  header: boolean | undefined,
  logger: Logger,
): Outline {
  const { rows, comments } = lines
  const cellsOf = ({ text }: Line): string[] => splitCells(text, dialect.delimiter)
  const fullest = sampleOf(rows)
    .map(cellsOf)
    .reduce((best, cells) => (countNumbers(cells) >= countNumbers(best) ? cells : best), [])
  const numeric = fullest.map(resemblesNumber)
  if (!numeric.includes(true)) throw new InputError('It is text, but holds no rows of numbers.')
  if (lines.headings) return { body: rows, headings: lines.headings, numeric }

  const start = bodyStart(rows, cellsOf, numeric)
  const body = rows.slice(start)
  const headings = findHeadings({
    rows: rows.slice(0, start),
    comments: comments.filter(({ number }) => number < body[0].number),
    delimiter: dialect.delimiter,
    width: numeric.length,
    fullWidth: Math.max(numeric.length, allCells(body[0].text, dialect.delimiter).length),
    isCounted: body.slice(0, JUDGED_ROWS).every((row, i) => cellsOf(row)[0] === String(i + 1)),
  })
  const mayBeHeaded = headings.length === 0 && body.length > 1
  if (mayBeHeaded && (header ?? startsWithHeader({ body, numeric }, dialect, logger)))
    return { body: body.slice(1), headings: cellsOf(body[0]), numeric }
  return { body, headings, numeric }
}
