import { InputError } from '@subspan/core'
import { damaged } from '../limits'
import { requireSmallText } from '../table/text'
import { decodeEntities } from '../vtk/xml'

// The cells of a worksheet (ECMA-376, part 1, 18.3). A sheet has an element for each cell, too many
// to make a tree of.

export interface Workbook {
  readonly strings: readonly string[]
  /** For each style of cell, whether it shows a number as a date. */
  readonly isDate: readonly boolean[]
}

const LAST_ROW = 1_048_576
const LAST_COLUMN = 16_384
/** Day 25569 is 1 January 1970. */
const EPOCH_DAY = 25_569
const DAY = 86_400_000

/** The attributes and content of each element with this tag, in any namespace. They must not nest. */
export function* elements(xml: string, tag: string): Generator<[string, string]> {
  const opening = new RegExp(`<((?:\\w+:)?${tag})(\\s[^<>]*?)?(/?)>`, 'g')
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [, name, attributes = '', isEmpty] = match
    const start = opening.lastIndex
    const end = isEmpty ? start : xml.indexOf(`</${name}>`, start)
    if (end < 0) throw damaged(`An element <${name}> is not closed.`)
    opening.lastIndex = end
    yield [attributes, xml.slice(start, end)]
  }
}

/** The text of a string, which may come in runs. Its phonetic reading is no part of it. */
export function stringIn(xml: string): string {
  const [written] = xml.split(/<(?:\w+:)?rPh\b/, 1)
  return decodeEntities([...elements(written, 't')].map(([, text]) => text).join(''))
}

function cellText(attributes: string, content: string, { strings, isDate }: Workbook): string {
  const type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? 'n'
  if (type === 'inlineStr') return stringIn(content)
  const value = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)</.exec(content)?.[1] ?? ''
  if (value === '' && type !== 'str' && /<(\w+:)?f[\s>/]/.test(content)) {
    const name = /\sr=["'](\w+)/.exec(attributes)?.[1] ?? 'a cell'
    throw new InputError(`The formula in ${name} has never been calculated.`, {
      fix: 'Open the workbook in a spreadsheet program, and save it.',
    })
  }
  if (value === '') return ''
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE'
  if (type === 's') {
    const text = strings[Number(value)]
    if (text === undefined) throw damaged(`There is no shared string ${value}.`)
    return text
  }
  if (type !== 'n') return decodeEntities(value)
  const number = Number(value)
  if (Number.isNaN(number)) return value
  if (!isDate[Number(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? 0)]) return String(number)
  return new Date(Math.round((number - EPOCH_DAY) * DAY)).toJSON() ?? String(number)
}

function columnOf(attributes: string): number | undefined {
  const letters = /\sr=["']([A-Z]+)/.exec(attributes)?.[1]
  if (!letters) return undefined
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
}

function quoted(text: string): string {
  const line = text.replace(/\s+/g, ' ')
  return /[",]/.test(line) ? `"${line.replaceAll('"', '""')}"` : line
}

/** A sheet as CSV, with a line for each of its rows, from the first column that is used to the last. */
export function sheetAsCsv(xml: string, workbook: Workbook): string {
  const rows: Map<number, string>[] = []
  const used = { first: LAST_COLUMN, last: 0, rows: 0 }
  let number = 0
  for (const [rowAttributes, row] of elements(xml, 'row')) {
    number = Number(/\sr=["'](\d+)/.exec(rowAttributes)?.[1] ?? number + 1)
    const cells = new Map<number, string>()
    let j = -1
    for (const [attributes, content] of elements(row, 'c')) {
      j = columnOf(attributes) ?? j + 1
      if (number < 1 || number > LAST_ROW || j >= LAST_COLUMN)
        throw damaged('A cell lies outside the sheet.')
      const text = cellText(attributes, content, workbook)
      if (text === '') continue
      cells.set(j, quoted(text))
      used.first = Math.min(used.first, j)
      used.last = Math.max(used.last, j)
    }
    if (cells.size === 0) continue
    rows[number - 1] = cells
    used.rows++
  }
  const length = used.last - used.first + 1
  requireSmallText(used.rows * length)
  const lines = rows.map((cells) =>
    Array.from({ length }, (_, j) => cells.get(used.first + j) ?? '').join(','),
  )
  return `${lines.join('\n')}\n`
}
