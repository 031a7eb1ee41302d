import { dot, norm } from '@subspan/linalg'
import { cellNumber, type DecimalMark } from './cells'

// A first row of numbers may be data, or the times or numbers of the columns.

export type Verdict = 'header' | 'data' | 'doubtful'

/** Times that were printed with few digits are still evenly spaced within this share of a step. */
const STEP_TOLERANCE = 0.02
/** How many more characters than the headings the body's numbers have, if written another way. */
const LONGER = 3
/** The cosine above which two rows have the same direction. */
const PARALLEL = 0.9999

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

/** Whether the second row is a multiple of the first, as it is beside a thin boundary layer. */
function isParallel([first, second]: readonly (readonly number[])[]): boolean {
  const [a, b] = [Float64Array.from(first), Float64Array.from(second)]
  return a.length === b.length && dot(a, b) > PARALLEL * norm(a) * norm(b)
}

function mostly(cells: readonly string[], holds: (cell: string) => boolean): boolean {
  return 2 * cells.filter(holds).length > cells.length
}

/** Whether the body has one fixed format that the first row lacks, or else far more digits. */
function isWrittenUnlike(first: readonly string[], body: readonly string[]): boolean {
  const formatOf = (cell: string): string =>
    cell.replace(/^[+-]?\d*|[+-]\d+$/g, '').replace(/\d/g, '0')
  const format = formatOf(body[0] ?? '')
  const isFixed = format.length > 2 && body.every((cell) => formatOf(cell) === format)
  if (isFixed) return first.every((cell) => formatOf(cell) !== format)
  // The middle length, since 3 * 0.1 is printed as 0.30000000000000004.
  const lengths = first.map((cell) => cell.length).sort((a, b) => a - b)
  const usual = lengths[Math.floor((lengths.length - 1) / 2)]
  return mostly(body, (cell) => cell.replace('-', '').length >= usual + LONGER)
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
  const width = first.length
  const values = rows.map((cells) => cells.map((cell) => cellNumber(cell, decimal) ?? Number.NaN))
  if (width < 2 || rows.length < 2 || !rises(values[0])) return 'data'
  const body = rows.slice(1).flat().filter(Boolean)
  const isUnlike = isWrittenUnlike(first, body)
  const isSmooth = continuesBody(values)
  const standsApart = !isSmooth && !isParallel(values)

  // As pandas heads its columns.
  if (first.every((cell, j) => cell === String(j))) {
    if (width === 2) return isUnlike && standsApart ? 'doubtful' : 'data'
    const hasFractions = mostly(body, (cell) => !/^[+-]?\d+$/.test(cell))
    return hasFractions && standsApart ? 'header' : 'doubtful'
  }
  if (isSmooth || width === 2) return 'data'
  const isEven = risesEvenly(values[0])
  const couldBeTimes = height > width && (isEven || width > 3)
  if (isUnlike) return standsApart && couldBeTimes ? 'header' : 'doubtful'
  // Three numbers in a short table often rise evenly by chance.
  const isOdd = isEven && (width > 3 || height > 3 * width) && !values.slice(1).some(risesEvenly)
  return isOdd ? 'doubtful' : 'data'
}
