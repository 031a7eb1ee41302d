import { CELL_ERROR, type Delimiter } from './cells'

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
}

const COMMENT = /^\s*([#%!]|\/\/)+/
const BLANK = /^[\s,;|"]*$/

/** The rows of a table, without comments, blank rows and the end-of-file mark of DOS. */
export function splitLines(text: string): Lines {
  const rows: Line[] = []
  const comments: Line[] = []
  let declared: Delimiter | undefined
  for (const [index, raw] of text
    .replaceAll('\x1a', '')
    .split(/\r\n|\r|\n/)
    .entries()) {
    const number = index + 1
    const separator = rows.length === 0 && /^"?sep=([;\t,|])"?/i.exec(raw)
    if (separator) declared = separator[1] as Delimiter
    else if (COMMENT.test(raw) && !CELL_ERROR.test(raw))
      comments.push({ number, text: raw.replace(COMMENT, '') })
    else if (!BLANK.test(raw)) rows.push({ number, text: raw.replace(/(?<=\d)\s+#\s[^"]*$/, '') })
  }
  return { rows, comments, declared }
}

const SAMPLE_ROWS = 40

/** Rows from the second half, where a title or header is least likely to be. */
export function sampleOf(rows: readonly Line[]): readonly Line[] {
  return rows.slice(-Math.min(SAMPLE_ROWS, Math.ceil((rows.length + 1) / 2)))
}
