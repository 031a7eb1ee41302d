import type { StreamedPod } from '@subspan/basis'
import type { Placement } from '@subspan/io/internal'
import { csvPieces, type GridField, vtuPieces } from '@subspan/io/internal'
import { column } from '@subspan/linalg'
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

function modeFields(
  { modes, offset }: StreamedPod,
  { location, components }: Placement,
): GridField[] {
  const digits = String(modes.cols).length
  const fields = Array.from({ length: modes.cols }, (_, j) => ({
    name: `mode_${String(j + 1).padStart(digits, '0')}`,
    values: column(modes, j),
  }))
  if (offset) fields.push({ name: 'offset', values: offset })
  return fields.map((field) => ({ ...field, location, components }))
}

export async function writePod(
  files: FileSet,
  result: StreamedPod,
  placement?: Placement,
): Promise<void> {
  await writeColumns(files, 'modes.npy', result.modes)
  await writeColumns(files, 'coefficients.npy', result.coefficients)
  if (result.offset) await writeVector(files, 'offset.npy', result.offset)
  await files.write(
    'singular-values.csv',
    csvPieces(['mode', 'singular value', 'energy'], spectrumRows(result)),
  )
  if (!placement) return
  await files.write('modes.vtu', vtuPieces(placement.grid, modeFields(result, placement)))
}
