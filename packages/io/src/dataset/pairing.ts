// Pairs the rows of a table of parameters with files, by name.
import { InputError, type Logger, type ParameterValues } from '@subspan/core'
import { headsNames } from '../table/roles'
import type { ParameterTable, RunLabels } from './parameters'

/** A row of the table, with the positions of its files if it names them. */
export interface PairedRow {
  readonly point: ParameterValues
  readonly label?: string
  readonly files?: readonly number[]
}

/** Each path without the folders that all share, in segments. */
export function distinctParts(paths: readonly string[]): string[][] {
  const split = paths.map((path) => path.split(/[/\\]/).filter(Boolean))
  let shared = 0
  while (split.every((parts) => shared < parts.length - 1 && parts[shared] === split[0][shared]))
    shared++
  return split.map((parts) => parts.slice(shared))
}

/** As a whole word: `run1` is in `run1/U` and `run1_5.vtu`, and not in `run10`. */
function mentions(path: string, label: string): boolean {
  const isWord = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character)
  for (let at = path.indexOf(label); label && at >= 0; at = path.indexOf(label, at + 1)) {
    if (!isWord(path[at - 1]) && !isWord(path[at + label.length])) return true
  }
  return false
}

/** The ways to read a cell as a name: whole, without its folders, and without its extension too. */
const READINGS: readonly ((cell: string) => string)[] = [
  (cell) => cell,
  (cell) => cell.replace(/^.*\//, ''),
  (cell) => cell.replace(/^.*\//, '').replace(/\.[a-z]\w*$/i, ''),
]

/** For each file the row that names it, the longest name first; or -1. */
function rowsByText(cells: readonly string[], parts: readonly string[][]): number[] {
  const tidy = cells.map((cell) => cell.replaceAll('\\', '/').replace(/^\.\/|\/$/g, ''))
  const attempts = READINGS.map((reading) => {
    const names = tidy.map(reading)
    const longestFirst = [...names.keys()].sort((a, b) => names[b].length - names[a].length)
    if (new Set(names).size < names.length) return parts.map(() => -1)
    return parts.map((own) => longestFirst.find((row) => mentions(own.join('/'), names[row])) ?? -1)
  })
  return attempts.reduce((best, rows) => (pairedCount(rows) > pairedCount(best) ? rows : best))
}

/** Numbers pair only if all do, since a table may count from 0 and the files from 1. */
function rowsByNumber(cells: readonly string[], parts: readonly string[][]): number[] {
  const rows = parts.map(([first]) => {
    const digits = /(\d+)\D*$/.exec(first.replace(/\.[a-z]\w*$/i, ''))?.[1]
    return cells.indexOf(String(Number(digits)))
  })
  return !rows.includes(-1) && new Set(rows).size === cells.length ? rows : rows.map(() => -1)
}

function pairedCount(rows: readonly number[]): number {
  return rows.filter((row) => row >= 0).length
}

function warnOfUnused(labels: readonly RunLabels[], fileCount: number, logger: Logger): void {
  for (const { heading, cells, areNumbers } of labels) {
    const rises = cells.every((cell, row) => row === 0 || Number(cell) > Number(cells[row - 1]))
    const mayBeNames = areNumbers || heading === '' || headsNames(heading)
    if (new Set(cells).size < cells.length || !mayBeNames)
      logger.warn(`The table's column "${heading}" holds no numbers, and is left out.`)
    else if (fileCount > 1 && !(areNumbers && rises))
      logger.warn(
        `The table's column "${heading}" does not name the files, so its rows are paired with them in natural order.`,
      )
  }
}

/** The table's rows in its order. A row whose run is not among the files is left out, with a warning. */
export function pairRows(
  { points, labels }: ParameterTable,
  paths: readonly string[],
  logger: Logger,
): PairedRow[] {
  const parts = distinctParts(paths)
  const [best] = labels
    .map(({ cells, areNumbers }) => ({
      cells,
      rows: (areNumbers ? rowsByNumber : rowsByText)(cells, parts),
    }))
    .sort((a, b) => pairedCount(b.rows) - pairedCount(a.rows))
  if (!best || paths.length === 1 || 2 * pairedCount(best.rows) <= paths.length) {
    warnOfUnused(labels, paths.length, logger)
    const names = labels.find(
      ({ cells, areNumbers }) => !areNumbers && new Set(cells).size === cells.length,
    )
    return points.map((point, row) => ({ point, label: names?.cells[row] }))
  }
  const { cells, rows } = best
  if (rows.includes(-1))
    throw new InputError('No row of the table of parameters names it.', {
      file: paths[rows.indexOf(-1)],
      fix: 'Add its row, or leave it out.',
    })
  const paired = points.map((point, row) => ({
    point,
    label: cells[row],
    files: [...rows.keys()].filter((file) => rows[file] === row),
  }))
  const absent = paired.filter(({ files }) => files.length === 0).map(({ label }) => label)
  if (absent.length > 0)
    logger.warn(
      `The table has rows for runs that are not among the files: ${absent.join(', ')}. They are left out.`,
    )
  return paired.filter(({ files }) => files.length > 0)
}
