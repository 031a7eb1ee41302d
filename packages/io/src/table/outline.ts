import { InputError } from '@subspan/core'
import { type Delimiter, isNumber, splitCells } from './cells'
import { type Line, type Lines, sampleOf } from './lines'

/** Where the numbers of a table are. */
export interface Outline {
  readonly body: readonly Line[]
  /** Empty if there is no header. */
  readonly headings: readonly string[]
  /** For each column, whether it holds numbers. */
  readonly numeric: readonly boolean[]
}

const DATE_OR_TIME = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}|^\d{1,2}:\d\d/

/** Also a number with a typing error in it, which must be reported and not passed over as a label. */
function resemblesNumber(cell: string): boolean {
  return isNumber(cell) || (/^[+\-\u2212]?[.,]?\d/.test(cell) && !DATE_OR_TIME.test(cell))
}

function countNumbers(cells: readonly string[]): number {
  return cells.filter(resemblesNumber).length
}

/** pandas heads its unnamed columns 0, 1, 2, ..., after an empty heading for its index. */
function isCounting(cells: readonly string[]): boolean {
  return cells.length > 1 && cells.every((cell, j) => cell === (j === 0 ? '' : String(j - 1)))
}

function isUnits(cells: readonly string[]): boolean {
  return cells.every((cell) => /^([[(].*[\])]|-|)$/.test(cell))
}

export function outlineOf({ rows, comments }: Lines, delimiter: Delimiter): Outline {
  const cellsOf = ({ text }: Line): string[] => splitCells(text, delimiter)
  const fullest = sampleOf(rows)
    .map(cellsOf)
    .reduce((best, cells) => (countNumbers(cells) >= countNumbers(best) ? cells : best), [])
  const numeric = fullest.map(resemblesNumber)
  const isFull = (cells: readonly string[]): boolean =>
    numeric.every((wanted, j) => !wanted || isNumber(cells[j] ?? ''))
  const isHeader = (cells: readonly string[]): boolean =>
    cells.length >= numeric.length && countNumbers(cells) < cells.length && !isUnits(cells)

  if (!numeric.includes(true)) throw new InputError('It is text, but holds no rows of numbers.')
  let start = rows.findIndex((row) => isFull(cellsOf(row)))
  if (start < 0) start = rows.length - 1
  // A faulty row just above the first sound one belongs to the body, where it is reported.
  for (; start > 0; start--) {
    const cells = cellsOf(rows[start - 1])
    const rowLike = cells.length === numeric.length || cells.filter(Boolean).every(resemblesNumber)
    const faulty = rowLike && cells.some(isNumber)
    if (!faulty || isCounting(cells)) break
  }

  const written = rows
    .slice(0, start)
    .map(cellsOf)
    .findLast((cells) => !isUnits(cells))
  const comment = comments.findLast(({ number }) => number < rows[start].number)
  const commented = comment ? cellsOf(comment) : []
  const fits = (cells: readonly string[]): boolean =>
    isHeader(cells) && (delimiter !== ' ' || cells.length === numeric.length)
  const headings =
    [written ?? [], commented.length === numeric.length ? commented : []].find(fits) ?? []
  return { body: rows.slice(start), headings, numeric }
}
