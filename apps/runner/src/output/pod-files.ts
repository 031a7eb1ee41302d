import type { StreamedPod } from '@subspan/basis'
import type { StateField, ViewGrid } from '@subspan/core'
import {
  csvPieces,
  type GridField,
  type SnapshotSet,
  shapedGrid,
  stackedGridFields,
  vtuPieces,
} from '@subspan/io/internal'
import { columnsOf } from '@subspan/linalg'
import type { FileSet } from '@subspan/study/node/internal'
import { writeColumns, writeVector } from './solution-files'

/** Each mode's number, its singular value, and the share of the energy up to it. */
export function spectrumRows({ singularValues, missing }: StreamedPod): number[][] {
  const squares = singularValues.map((value) => (value / singularValues[0]) ** 2)
  const total = squares.reduce((sum, square) => sum + square, (missing / singularValues[0]) ** 2)
  let held = 0
  return Array.from(singularValues, (value, j) => {
    held += squares[j]
    return [j + 1, value, held / total]
  })
}

/** With several fields, each mode has an array for each. Its part of a shape is a vector to warp by. */
function modeFields(
  { modes, offset }: StreamedPod,
  grid: ViewGrid,
  fields: readonly StateField[],
): GridField[] {
  const digits = String(modes.cols).length
  const states = columnsOf(modes).map((values, j) => ({
    label: `mode_${String(j + 1).padStart(digits, '0')}`,
    values,
  }))
  if (offset) states.push({ label: 'offset', values: offset })
  const arrays = fields.map((field) => ({ ...field, isGeometry: false }))
  return states.flatMap(({ label, values }) =>
    stackedGridFields(grid, arrays, values).map((field) => ({
      ...field,
      name: fields.length > 1 ? `${label}_${field.name}` : label,
    })),
  )
}

export async function writePod(
  files: FileSet,
  result: StreamedPod,
  { grid, fields }: SnapshotSet,
): Promise<void> {
  await writeColumns(files, 'modes.npy', result.modes)
  await writeColumns(files, 'coefficients.npy', result.coefficients)
  if (result.offset) await writeVector(files, 'offset.npy', result.offset)
  await files.write(
    'singular-values.csv',
    csvPieces(['mode', 'singular value', 'energy'], spectrumRows(result)),
  )
  if (!grid) return
  const shaped = result.offset ? shapedGrid(grid, fields, result.offset) : grid
  await files.write('modes.vtu', vtuPieces(shaped, modeFields(result, grid, fields)))
}
