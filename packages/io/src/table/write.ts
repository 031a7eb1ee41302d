const LINES_PER_PIECE = 4096

/** Quotes a text, and keeps a spreadsheet from reading it as a formula. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text
  return /[",;\t\r\n#%]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

/** The pieces of a CSV file. Numbers keep all their digits. */
export function* csvPieces(
  names: readonly string[],
  rows: Iterable<readonly (number | string)[]>,
): Generator<string> {
  let lines = [names.map(csvText).join(',')]
  for (const row of rows) {
    if (lines.length === LINES_PER_PIECE) {
      yield `${lines.join('\n')}\n`
      lines = []
    }
    lines.push(row.map((cell) => (typeof cell === 'string' ? csvText(cell) : cell)).join(','))
  }
  yield `${lines.join('\n')}\n`
}
