import { type Delimiter, resemblesNumber, splitCells } from './cells'
import type { Line } from './lines'
import { isBracketedUnits, isUnitsRow } from './units'

/** A word with the unit and the case that follow it, as in COMSOL's `p (Pa) @ t=0.1, Re=100`. */
const SPACED_HEADING =
  /\S+(?: +(?:\(\S*\)(?!\S)|\([^()]*\)|\[[^[\]]*\]))?(?: +@ +\S+(?:(?<=[,;:]) +\S+)*)?/g

/** COMSOL leaves the comma in `p @ t=0.1, Re=100` unquoted. */
function rejoinCases(cells: readonly string[]): string[] {
  const joined: string[] = []
  for (const cell of cells) {
    const last = joined.length - 1
    if (joined[last]?.includes('@') && /^[\w.]+=[^@]*$/.test(cell)) joined[last] += `, ${cell}`
    else joined.push(cell)
  }
  return joined
}

/** The cells of a line that may be a header. Between spaces, a heading may hold spaces itself. */
function headingsIn(text: string, delimiter: Delimiter, width: number): string[] {
  // Fluent's report files put the header in brackets.
  const line = text.replace(/^\s*\((".*")\)\s*$/, '$1')
  const cells = rejoinCases(splitCells(line, delimiter))
  if (delimiter !== ' ' && (delimiter !== '\t' || cells.length >= width)) return cells
  const readings = [
    line.includes('"') ? cells : (line.match(SPACED_HEADING) ?? []),
    cells,
    line.trim().split(/\s{2,}|\t/),
    splitCells(line, ','),
  ]
  const allowed = delimiter === ' ' ? readings : readings.slice(2, 3)
  const found = allowed.find((reading) => reading.length === width)
  return found?.map((cell) => cell.replace(/,$/, '')) ?? cells
}

export interface HeaderPlace {
  /** The rows and the comments above the first row of numbers. */
  readonly rows: readonly Line[]
  readonly comments: readonly Line[]
  readonly delimiter: Delimiter
  /** Of the rows of numbers. */
  readonly width: number
  /** With the empty cells at their end. */
  readonly fullWidth: number
  /** Whether the first column counts the rows. R leaves its heading out. */
  readonly isCounted: boolean
}

/** The headings in words above the numbers of a table; empty if there are none. */
export function findHeadings(place: HeaderPlace): string[] {
  const { rows, comments, delimiter, width, fullWidth, isCounted } = place
  const isWords = (cells: readonly string[]): boolean => !cells.every(resemblesNumber)
  const fitsExactly = (cells: readonly string[]): boolean =>
    [width, fullWidth].includes(cells.length) && isWords(cells)
  const fits = (cells: readonly string[]): boolean =>
    fitsExactly(cells) || (delimiter !== ' ' && cells.length > width && isWords(cells))

  function lastOf(lines: readonly Line[]): string[] {
    const candidates = lines
      .slice(-3)
      .map(({ text }) => headingsIn(text, delimiter, width))
      .filter((cells) => !isBracketedUnits(cells))
    const [last = [], above = []] = candidates.reverse()
    return isUnitsRow(last) && fits(above) ? above : last
  }

  const written = lastOf(rows)
  const commented = lastOf(comments)
  // A comment such as `# speed,angle` may stand over a row of units. Names of one letter are no proof.
  const isUnderComment = isUnitsRow(written) && written.some((cell) => cell.length > 1)
  if (fits(written) && !(isUnderComment && fitsExactly(commented))) return written
  if (fitsExactly(commented)) return commented
  const isQuoted = rows.at(-1)?.text.trimStart().startsWith('"')
  return isCounted && isQuoted && written.length === width - 1 ? ['', ...written] : []
}
