import { join } from 'node:path'
import { encodeNpyHeader, type OutputHistories } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import { writeAtomically } from '@subspan/study/node'

export interface Solution {
  readonly times: Float64Array
  readonly states: Matrix
  readonly outputs: OutputHistories
}

function writeNpy(file: string, values: Float64Array, shape: readonly number[]): Promise<void> {
  return writeAtomically(file, [
    encodeNpyHeader('<f8', shape),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ])
}

/** Quotes a name, and keeps a spreadsheet from reading it as a formula. */
function csvText(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

/** Writes `states.npy`, one state to a row, `times.npy` and `outputs.csv`. */
export async function writeSolution(
  folder: string,
  { times, states, outputs }: Solution,
): Promise<void> {
  await writeNpy(join(folder, 'states.npy'), states.data, [states.cols, states.rows])
  await writeNpy(join(folder, 'times.npy'), times, [times.length])
  const columns = [times, ...Object.values(outputs)]
  const header = ['time', ...Object.keys(outputs)].map(csvText).join(',')
  const lines = Array.from(times, (_, j) => columns.map((values) => values[j]).join(','))
  await writeAtomically(join(folder, 'outputs.csv'), `${[header, ...lines].join('\n')}\n`)
}
