import { CELL_ERROR, type Delimiter, isNumber } from './cells'
import { headsNames } from './roles'

export interface Line {
  /** From 1. */
  readonly number: number
  readonly text: string
}

export interface Lines {
  readonly rows: readonly Line[]
  /** Without their marks. One of them may be the header. */
  readonly comments: readonly Line[]
  /** From a first line such as `sep=;`, which spreadsheets honour. */
  readonly declared?: Delimiter
  /** The names of the columns, where a program writes them in a way of its own. */
  readonly headings?: readonly string[]
  /** x, y and z of each probe, where the columns are the values at probes. */
  readonly probes?: readonly (readonly number[])[]
  /** The number of the last line, if no line end follows it. */
  readonly unfinished?: number
}

const COMMENT = /^\s*([#%!]|\/\/)+/
const TRAILING_COMMENT = /(?<=\d)\s+#\s[^"]*$/
const WRAPPED_LINES = 4
const BLANK = /^[\s,;|"]*$/

/**
 * With the lines such as `#1,2.5` that are rows with a name: where the table would otherwise be a
 * header alone, or where its first column holds other names.
 */
function withHashNames(all: readonly string[], rows: readonly Line[]): readonly Line[] {
  const cellsOf = ({ text }: Line): string[] => text.split(/[\s,;|"]+/).filter(Boolean)
  const last = rows.at(-1)
  if (!last || isNumber(cellsOf(last)[0] ?? '')) return rows
  const isAlone = !cellsOf(last).some(isNumber)
  const header = isAlone ? last : rows[0]
  if (!isAlone && !headsNames(cellsOf(header)[0] ?? '')) return rows
  const start = isAlone ? /^\s*#\w/ : /^\s*#\d+[\t,;|]/
  const named = all
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ number, text }) => number > header.number && start.test(text))
  return rows.concat(named).sort((a, b) => a.number - b.number)
}

function hasLoneQuote(text: string): boolean {
  return text.includes('"') && text.split('"').length % 2 === 0
}

/** A quoted cell, such as a wrapped heading, may run over a few lines. They keep their numbers. */
function joinWrappedCells(all: string[]): void {
  for (const [i, text] of all.entries()) {
    if (!hasLoneQuote(text) || !/(^|[\t,;|])"[^"]*$/.test(text) || COMMENT.test(text)) continue
    const more = all.slice(i + 1, i + WRAPPED_LINES).findIndex(hasLoneQuote) + 1
    all[i] = all.slice(i, i + more + 1).join(' ')
    all.fill('', i + 1, i + more + 1)
  }
}

/** The rows of a table, without comments, blank rows and the end-of-file mark of DOS. */
export function splitLines(text: string): Lines {
  const rows: Line[] = []
  const comments: Line[] = []
  let declared: Delimiter | undefined
  const all = text.replaceAll('\x1a', '').split(text.includes('\r') ? /\r\n|\r|\n/ : '\n')
  joinWrappedCells(all)
  for (const [index, raw] of all.entries()) {
    const number = index + 1
    const separator = rows.length === 0 && /^"?sep=([;\t,|])"?/i.exec(raw)
    if (separator) declared = separator[1] as Delimiter
    else if (COMMENT.test(raw) && !CELL_ERROR.test(raw))
      comments.push({ number, text: raw.replace(COMMENT, '') })
    else if (!BLANK.test(raw))
      rows.push({ number, text: raw.includes('#') ? raw.replace(TRAILING_COMMENT, '') : raw })
  }
  return {
    rows: withHashNames(all, rows),
    comments,
    declared,
    unfinished: all.at(-1) ? all.length : undefined,
  }
}

const SAMPLE_ROWS = 40

/** Rows from the second half, where a title or header is least likely to be. */
export function sampleOf(rows: readonly Line[]): readonly Line[] {
  return rows.slice(-Math.min(SAMPLE_ROWS, Math.ceil((rows.length + 1) / 2)))
}
