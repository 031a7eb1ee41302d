import { cellNumber, type DecimalMark } from './cells'

// A first row of numbers may be data, or the times or numbers of the columns.

export type Verdict = 'header' | 'data' | 'doubtful'

/** Times that were printed with few digits are still evenly spaced within this share of a step. */
const STEP_TOLERANCE = 0.02
/** How many more characters than any heading the body's numbers have, if written another way. */
const LONGER = 3

export function rises(values: ArrayLike<number>): boolean {
  return Array.from(values).every((value, j) => j === 0 || value > values[j - 1])
}

function risesEvenly(values: readonly number[]): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  const isStep = (j: number): boolean =>
    Math.abs(values[j] - values[j - 1] - step) <= STEP_TOLERANCE * step
  return step > 0 && values.every((_, j) => j === 0 || isStep(j))
}

/** Whether the first row lies near the line through the next two, as an initial or boundary value does. */
function continuesBody([first, second, third]: readonly (readonly number[])[]): boolean {
  if (!third) return false
  let bend = 0
  let slope = 0
  for (const [j, value] of first.entries()) {
    bend += (value - 2 * second[j] + third[j]) ** 2
    slope += (second[j] - third[j]) ** 2
  }
  return bend < slope / 4
}

function mostly(cells: readonly string[], holds: (cell: string) => boolean): boolean {
  return 2 * cells.filter(holds).length > cells.length
}

/**
 * @param rows - The numeric cells of the first rows of a table that has no header in words.
 * @param height - The number of all its rows.
 */
export function judgeFirstRow(
  rows: readonly (readonly string[])[],
  height: number,
  decimal: DecimalMark,
): Verdict {
  const [first] = rows
  const values = rows.map((cells) => cells.map((cell) => cellNumber(cell, decimal) ?? Number.NaN))
  if (first.length < 2 || rows.length < 2 || !rises(values[0])) return 'data'
  const body = rows.slice(1).flat().filter(Boolean)
  const lengths = first.map((cell) => cell.length).sort((a, b) => a - b)
  const exceeds = (length: number): boolean =>
    mostly(body, (cell) => cell.replace('-', '').length >= length + LONGER)
  const isLonger = exceeds(lengths[lengths.length - 1])
  const isSmooth = continuesBody(values)

  if (first.every((cell, j) => cell === String(j))) {
    if (first.length === 2) return isLonger && !isSmooth ? 'doubtful' : 'data'
    const isUnlike = mostly(body, (cell) => !/^[+-]?\d+$/.test(cell))
    return isUnlike && !isSmooth ? 'header' : 'doubtful'
  }
  if (first.length < 3 || isSmooth) return 'data'
  const isEven = risesEvenly(values[0])
  // Some headings may be long too: 3 * 0.1 is printed as 0.30000000000000004.
  const usual = lengths[Math.floor((lengths.length - 1) / 2)]
  if (isLonger || (isEven && exceeds(usual)))
    return height > first.length && (isEven || first.length > 3) ? 'header' : 'doubtful'
  return isEven && !values.slice(1).some(risesEvenly) ? 'doubtful' : 'data'
}
