import { parseNumber } from '../bytes/number'

export type DecimalMark = 'point' | 'comma'

/** A space stands for any run of white space. */
export type Delimiter = ';' | '\t' | ',' | '|' | ' '

function splitQuoted(line: string, delimiter: Delimiter): string[] {
  const cells = ['']
  let quoted = false
  for (let i = 0; i < line.length; i++) {
    const last = cells.length - 1
    if (quoted && line.startsWith('""', i)) cells[last] += line[i++]
    else if (line[i] === '"') quoted = !quoted
    else if (quoted || !(delimiter === ' ' ? /\s/.test(line[i]) : line[i] === delimiter))
      cells[last] += line[i]
    else if (delimiter !== ' ' || cells[last]) cells.push('')
  }
  return cells
}

/** Trimmed and unquoted. */
export function allCells(line: string, delimiter: Delimiter): string[] {
  // OpenFOAM prints the components of a vector in brackets.
  const hasVectors = delimiter === ' ' && /[()]/.test(line) && !/[a-df-z]/i.test(line)
  const text = hasVectors ? line.replace(/[()]/g, ' ') : line
  if (text.includes('"')) return splitQuoted(text, delimiter).map((cell) => cell.trim())
  if (delimiter === ' ') return text.trim().split(/\s+/)
  return text.split(delimiter).map((cell) => cell.trim())
}

/** Without the empty ones at the end. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  const cells = allCells(line, delimiter)
  while (cells.at(-1) === '') cells.pop()
  return cells
}

/** What a spreadsheet writes in a cell whose formula failed. */
export const CELL_ERROR = /^\s*#(N\/A|NV|DIV\/0!|NAME\?|[A-Z]+!)/

const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,'’\u00a0\u202f ]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’\u00a0\u202f ]\d{3})+(,\d*)?$/,
}

/** A short cut for the usual cell. `Number` alone would also take "" and "0x1f". */
export function plainNumber(cell: string): number | undefined {
  const value = Number(cell)
  const hasRadix = cell[0] === '0' && cell.length > 2 && 'xXbBoO'.includes(cell[1])
  return Number.isNaN(value) || cell === '' || hasRadix ? parseNumber(cell) : value
}

/** The number in a cell, with or without marks between its thousands. */
export function cellNumber(cell: string, decimal: DecimalMark): number | undefined {
  const plain = decimal === 'point' ? plainNumber(cell) : undefined
  if (plain !== undefined) return plain
  if (/^N\/?A$/i.test(cell) || CELL_ERROR.test(cell)) return Number.NaN
  const text = cell.replaceAll('\u2212', '-')
  const grouped = GROUPED[decimal].test(text)
  if (decimal === 'point') return parseNumber(grouped ? text.replace(/[^\d.+-]/g, '') : text)
  if (!grouped && text.includes('.')) return undefined
  return parseNumber((grouped ? text.replace(/[^\d,+-]/g, '') : text).replace(',', '.'))
}

/** Under either decimal mark. */
export function isNumber(cell: string): boolean {
  return (cellNumber(cell, 'point') ?? cellNumber(cell, 'comma')) !== undefined
}

/** Also a number with a slip in it, which must be reported and not passed over as a name. */
export function resemblesNumber(cell: string): boolean {
  return isNumber(cell) || /^[+\-\u2212]?\d*[.,]\d+[^\d\s]?$/.test(cell)
}
