import {
  columnBlocks,
  GEOMETRY,
  GRIDDED_FIELD,
  InputError,
  type LargeMatrix,
  type Model,
  type OutputHistories,
  readColumn,
  type ViewGrid,
} from '@subspan/core'
import { npyPieces } from '@subspan/io'
import {
  csvPieces,
  type GridField,
  geometryGrid,
  pvdText,
  shapedGrid,
  stackedGridFields,
  stateFields,
  vtuPieces,
} from '@subspan/io/internal'
import type { FileSet } from '@subspan/study/node/internal'

export const PREDICTION_FILES = { kind: 'solution', brief: true }

export interface Solution {
  readonly times: Float64Array
  readonly states: LargeMatrix
  readonly outputs: OutputHistories
  /** What `states.npy` is to hold, if not the whole states. */
  readonly written?: LargeMatrix
}

/** What it takes to draw a model's states. */
export interface Scene {
  gridOf(state: Float64Array): ViewGrid
  draw(state: Float64Array): GridField[]
}

export function writeVector(files: FileSet, name: string, values: Float64Array): Promise<void> {
  return files.write(name, npyPieces([values.length], [values]))
}

/** Each column of the matrix becomes a row of the file. */
export function writeColumns(files: FileSet, name: string, columns: LargeMatrix): Promise<void> {
  function* parts(): Generator<Float64Array> {
    for (const { block } of columnBlocks(columns)) yield block.data
  }
  return files.write(name, npyPieces([columns.cols, columns.rows], parts()))
}

/** One row for each time: the time, then every output. */
export function outputRows({ times, outputs }: Omit<Solution, 'states'>): number[][] {
  const columns = [times, ...Object.values(outputs)]
  return Array.from(times, (_, j) => columns.map((values) => values[j]))
}

/** Writes `states.npy`, one state to a row, `times.npy`, `outputs.csv` and any series. */
export async function writeSolution(
  files: FileSet,
  solution: Solution,
  scene?: Scene,
): Promise<void> {
  await writeColumns(files, 'states.npy', solution.written ?? solution.states)
  await writeVector(files, 'times.npy', solution.times)
  const names = ['time', ...Object.keys(solution.outputs)]
  await files.write('outputs.csv', csvPieces(names, outputRows(solution)))
  if (scene) await writeSeries(files, 'states', scene, solution)
}

/** Call it before the run, so that a model without a mesh is refused at once. */
export function sceneOf(model: Model): Scene {
  const gridded = GRIDDED_FIELD.of(model)
  if (gridded) {
    const { grid, fields } = gridded
    return {
      gridOf: (state) => shapedGrid(grid, fields, state),
      draw: (state) => stackedGridFields(grid, fields, state),
    }
  }
  const geometry = GEOMETRY.of(model)?.()
  if (geometry) {
    const grid = geometryGrid(geometry)
    return {
      gridOf: () => grid,
      draw: (state) => stateFields(grid, geometry.location, model.fields, state),
    }
  }
  throw new InputError('This model has no mesh to write its fields on.', {
    file: '--vtk',
    fix: 'Leave the flag out, and use states.npy.',
  })
}

/** Writes `<name>.pvd`, and a `.vtu` file for each state in the folder `<name>`. */
export async function writeSeries(
  files: FileSet,
  name: string,
  { gridOf, draw }: Scene,
  { times, states }: Omit<Solution, 'outputs'>,
): Promise<void> {
  const digits = String(times.length - 1).length
  const steps = Array.from(times, (time, j) => ({
    time,
    file: `${name}/${String(j).padStart(digits, '0')}.vtu`,
  }))
  for (const [j, { file }] of steps.entries()) {
    const state = readColumn(states, j)
    await files.write(file, vtuPieces(gridOf(state), draw(state)))
  }
  await files.write(`${name}.pvd`, pvdText(steps))
}
