import { CELL_ERROR, type Delimiter, isNumber } from './cells'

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
const BLANK = /^[\s,;|"]*$/

/** Lines such as `#1,2.5` are rows with a name, if the table would otherwise be a header alone. */
function namedByHash(all: readonly string[], rows: readonly Line[]): Line[] {
  const header = rows.at(-1)
  if (!header || header.text.split(/[\s,;|"]+/).some(isNumber)) return []
  return all
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ number, text }) => number > header.number && /^\s*#\w/.test(text))
}

/** The rows of a table, without comments, blank rows and the end-of-file mark of DOS. */
export function splitLines(text: string): Lines {
  const rows: Line[] = []
  const comments: Line[] = []
  let declared: Delimiter | undefined
  const all = text.replaceAll('\x1a', '').split(text.includes('\r') ? /\r\n|\r|\n/ : '\n')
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
    rows: rows.concat(namedByHash(all, rows)),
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
