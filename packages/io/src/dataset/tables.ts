import {
  type DatasetFiles,
  type FileContents,
  InputError,
  type ParameterValues,
  readContent,
  withinFile,
} from '@subspan/core'
import { column, type Matrix, transpose } from '@subspan/linalg'
import type { Open } from '../snapshots/open'

/** Each table, with the name that it is given if it holds one parameter. */
function tablesOf(given: DatasetFiles['parameters'] = []): { file: string; name?: string }[] {
  return [given].flat().flatMap((item) => {
    if (typeof item === 'string') return [{ file: item }]
    return Object.entries(item).map(([name, file]) => ({ name, file }))
  })
}

/** MATLAB saves lists as rows. */
function upright({ names, values }: FileContents['table']): Matrix {
  return names.length === 0 && values.rows === 1 ? transpose(values) : values
}

/** One point for each run. With no table there is one run, without parameters. */
export async function readParameters(
  open: Open,
  given: DatasetFiles['parameters'],
): Promise<ParameterValues[]> {
  const columns = new Map<string, Float64Array>()
  for (const { file, name } of tablesOf(given)) {
    const table = readContent(await open(file), 'table')
    const values = upright(table)
    withinFile(file, () => {
      const runs = [...columns.values()][0]?.length ?? values.rows
      if (values.rows === 0) throw new InputError('The table has no rows.')
      if (values.rows !== runs)
        throw new InputError(`It has ${values.rows} rows, and the table before it has ${runs}.`)
      if (name && values.cols > 1)
        throw new InputError(`It has ${values.cols} columns, and "${name}" names one.`)
      for (let j = 0; j < values.cols; j++) {
        const heading = name ?? (table.names[j] || `p${columns.size + 1}`)
        if (columns.has(heading)) throw new InputError(`Two parameters are named "${heading}".`)
        columns.set(heading, column(values, j))
      }
    })
  }
  const [first] = columns.values()
  return Array.from({ length: first?.length ?? 1 }, (_, run) =>
    Object.fromEntries([...columns].map(([name, values]) => [name, values[run]])),
  )
}

export async function readTimes(open: Open, file: string): Promise<Float64Array> {
  const values = upright(readContent(await open(file), 'table'))
  if (values.cols === 1) return values.data
  throw new InputError(`It has ${values.cols} columns.`, { file, fix: 'Give one list of times.' })
}
