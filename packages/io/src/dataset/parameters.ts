import {
  type DataOpener,
  type DatasetFiles,
  InputError,
  isRunNumber,
  type Logger,
  type ParameterValues,
  readContent,
  type Table,
  withinFile,
} from '@subspan/core'
import { column, type Matrix, transpose } from '@subspan/linalg'

/** A column that names or numbers the runs. */
export interface RunLabels {
  readonly heading: string
  readonly cells: readonly string[]
  readonly areNumbers: boolean
}

export interface ParameterTable {
  /** One for each run. */
  readonly points: readonly ParameterValues[]
  readonly labels: readonly RunLabels[]
}

/** Each table, with the name that it is given if it holds one parameter. */
function tablesOf(given: DatasetFiles['parameters'] = []): { file: string; name?: string }[] {
  return [given].flat().flatMap((item) => {
    if (typeof item === 'string') return [{ file: item }]
    return Object.entries(item).map(([name, file]) => ({ name, file }))
  })
}

/** MATLAB saves lists as rows. */
export function upright({ names, values }: Table): Matrix {
  return names.length === 0 && values.rows === 1 ? transpose(values) : values
}

/** The columns of numbers, apart from those that only number the rows. */
function splitColumns(table: Table, logger: Logger): [[string, Float64Array][], RunLabels[]] {
  const values = upright(table)
  const labels = (table.labels ?? []).map(({ name, cells }) => ({
    heading: name,
    cells,
    areNumbers: false,
  }))
  const columns: [string, Float64Array][] = []
  for (let j = 0; j < values.cols; j++) {
    const [heading, numbers] = [table.names[j], column(values, j)]
    const isLast = columns.length === 0 && j === values.cols - 1
    if (!heading || isLast || !isRunNumber(heading, numbers)) {
      columns.push([heading, numbers])
      continue
    }
    logger.note(`The column "${heading}" numbers the runs, and is no parameter.`)
    labels.push({ heading, cells: Array.from(numbers, String), areNumbers: true })
  }
  return [columns, labels]
}

/** Undefined if there is no table. */
export async function readParameters(
  open: DataOpener,
  given: DatasetFiles['parameters'],
  logger: Logger,
): Promise<ParameterTable | undefined> {
  const columns = new Map<string, Float64Array>()
  const labels: RunLabels[] = []
  for (const { file, name } of tablesOf(given)) {
    const [own, ownLabels] = splitColumns(readContent(await open(file), 'table'), logger)
    labels.push(...ownLabels)
    withinFile(file, () => {
      const rows = own[0]?.[1].length ?? 0
      const runs = [...columns.values()][0]?.length ?? rows
      if (rows === 0) throw new InputError('The table has no rows.')
      if (rows !== runs)
        throw new InputError(`It has ${rows} rows, and the table before it has ${runs}.`)
      if (name && own.length > 1)
        throw new InputError(`It has ${own.length} columns, and "${name}" names one.`)
      for (const [written, values] of own) {
        const heading = name ?? (written || `p${columns.size + 1}`)
        if (columns.has(heading)) throw new InputError(`Two parameters are named "${heading}".`)
        columns.set(heading, values)
      }
    })
  }
  const [first] = columns.values()
  const pointAt = (run: number): ParameterValues =>
    Object.fromEntries([...columns].map(([name, values]) => [name, values[run]]))
  return first && { points: Array.from(first, (_, run) => pointAt(run)), labels }
}
