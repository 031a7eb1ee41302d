import { InputError, type Table } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { excerpt } from '../bytes/number'
import { allocate } from '../limits'
import { allCells, cellNumber, isNumber, resemblesNumber, splitCells } from './cells'
import type { Dialect } from './dialect'
import type { Outline } from './outline'
import { headsNames, roleOf } from './roles'

/** What a column holds: how many numbers and texts, and the first row of each kind of cell. */
interface Census {
  numbers: number
  texts: number
  firstFinite?: number
  firstText?: number
  firstBlank?: number
  /** The first row that ends before this column. */
  firstAbsent?: number
}

interface Body extends Outline {
  readonly dialect: Dialect
  readonly census: readonly Census[]
}

const CORRECT = 'Correct it, or start this line with #.'

function columnLabel({ headings }: Outline, j: number): string {
  return headings[j] ? `column ${excerpt(headings[j])}` : `column ${j + 1}`
}

function strayNumber(outline: Outline, i: number, j: number): InputError {
  return new InputError(
    `This row has a number in ${columnLabel(outline, j)}, and others have none.`,
    {
      line: outline.body[i].number,
      fix: 'Give every row the same columns, or start this line with #.',
    },
  )
}

function noValue(outline: Outline, i: number, j: number): InputError {
  const line = outline.body[i].number
  return new InputError(`There is no value, in ${columnLabel(outline, j)}.`, { line, fix: CORRECT })
}

function cellAt({ body, dialect }: Body, i: number, j: number): string {
  return allCells(body[i].text, dialect.delimiter)[j] ?? ''
}

/** Fills `out` with every column in turn; NaN where a cell holds no number. */
function readCells(outline: Outline, dialect: Dialect, width: number, out: Float64Array): Census[] {
  const { body } = outline
  const census = Array.from({ length: width }, (): Census => ({ numbers: 0, texts: 0 }))
  for (let i = 0; i < body.length; i++) {
    const cells = allCells(body[i].text, dialect.delimiter)
    for (let j = width; j < cells.length; j++)
      if (isNumber(cells[j])) throw strayNumber(outline, i, j)
    for (let j = 0; j < width; j++) {
      const column = census[j]
      const value = cells[j] ? cellNumber(cells[j], dialect.decimal) : undefined
      out[i + j * body.length] = value ?? Number.NaN
      if (value !== undefined) {
        column.numbers++
        if (Number.isFinite(value)) column.firstFinite ??= i
      } else if (cells[j]) {
        column.texts++
        column.firstText ??= i
      } else if (j < cells.length) column.firstBlank ??= i
      else column.firstAbsent ??= i
    }
  }
  return census
}

/** Whether a column holds numbers and not names. One that mixes the two is an error. */
function isNumeric(table: Body, j: number): boolean {
  const { numbers, texts, firstText, firstFinite } = table.census[j]
  if (firstText === undefined) return numbers > 0
  const text = cellAt(table, firstText, j)
  if (headsNames(table.headings[j] ?? '')) return false
  if (firstFinite === undefined && !resemblesNumber(text)) return false
  if (firstFinite !== undefined && !table.numeric[j] && numbers < texts)
    throw strayNumber(table, firstFinite, j)
  throw new InputError(`${excerpt(text)} is not a number, in ${columnLabel(table, j)}.`, {
    line: table.body[firstText].number,
    fix: isNumber(text)
      ? `Use one decimal mark throughout; it is taken to be a ${table.dialect.decimal}.`
      : CORRECT,
  })
}

/** Empty cells are missing values in a field, which is a column beside coordinates, indices or times. */
function requireValues(table: Body, columns: readonly number[], unfinished?: number): void {
  const { body, headings, census } = table
  const holdsFields = headings[0] === '' || headings.some((heading) => roleOf(heading))
  const last = body.length - 1
  for (const j of columns) {
    const { firstAbsent, firstBlank } = census[j]
    if (firstAbsent !== undefined) throw noValue(table, firstAbsent, j)
    if (firstBlank === undefined) continue
    const role = roleOf(headings[j] ?? '')?.kind
    const isCut = firstBlank === last && body[last].number === unfinished
    if (!holdsFields || (role && role !== 'mask') || isCut) throw noValue(table, firstBlank, j)
  }
}

/** A value takes a character at least, so rows that are mostly too short fail before memory is claimed. */
function requireRoom(outline: Outline, { delimiter }: Dialect, width: number): void {
  const { body, numeric } = outline
  const characters = body.reduce((sum, { text }) => sum + text.length + 1, 0)
  if (body.length * width <= 16 * characters) return
  const lengths = body.map(({ text }) => splitCells(text, delimiter).length)
  const short = lengths.findIndex((length) => length < width)
  throw noValue(outline, short, Math.min(lengths[short], numeric.length))
}

function readLabels(table: Body, columns: readonly number[]): NonNullable<Table['labels']> {
  const labels = columns.map((j) => ({ name: table.headings[j] ?? '', cells: [] as string[] }))
  for (const { text } of table.body) {
    const cells = allCells(text, table.dialect.delimiter)
    for (const [k, j] of columns.entries()) labels[k].cells.push(cells[j] ?? '')
  }
  return labels
}

/** @param unfinished - The number of the last line, if no line end follows it. */
export function readBody(outline: Outline, dialect: Dialect, unfinished?: number): Table {
  const { body, headings, numeric } = outline
  const width = Math.max(numeric.length, headings.length)
  const height = body.length
  requireRoom(outline, dialect, width)
  const data = allocate(height * width)
  const table = { ...outline, dialect, census: readCells(outline, dialect, width, data) }
  const all = [...table.census.keys()]
  const holdsNumbers = all.map((j) => isNumeric(table, j))
  // pandas and R write the numbers of the rows under an empty heading.
  const isIndex = (j: number): boolean => j === 0 && headings[0] === '' && numeric.length > 1
  const columns = all.filter((j) => holdsNumbers[j] && !isIndex(j))
  if (columns.length === 0) throw new InputError('It is text, but holds no column of numbers.')
  requireValues(table, columns, unfinished)
  for (const [k, j] of columns.entries()) data.copyWithin(k * height, j * height, (j + 1) * height)
  const texts = all.filter((j) => !holdsNumbers[j] && (headings[j] || table.census[j].texts > 0))
  // The strings are copied, since a slice of the file's text would keep all of it in memory.
  return {
    names: headings.length > 0 ? structuredClone(columns.map((j) => headings[j] ?? '')) : [],
    values: matrix(height, columns.length, data.subarray(0, height * columns.length)),
    ...(texts.length > 0 && { labels: structuredClone(readLabels(table, texts)) }),
  }
}
