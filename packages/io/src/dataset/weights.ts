import {
  chooseEntry,
  type GridChoice,
  type InnerProduct,
  InputError,
  isNumericEntry,
  type OpenFile,
  readContent,
  type StateField,
  withinFile,
} from '@subspan/core'
import { type SparseMatrix, sparseIndex } from '@subspan/linalg'
import { concatenate } from '../grid/join'
import { measures } from '../grid/measures'

/** Leaves room for a matrix that was printed with few digits. */
const SYMMETRY_TOLERANCE = 1e-8

function requireSymmetric(a: SparseMatrix): SparseMatrix {
  const largest = a.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
      const mirror = a.values[sparseIndex(a, a.columns[k], i)] ?? 0
      if (Math.abs(a.values[k] - mirror) <= SYMMETRY_TOLERANCE * largest) continue
      throw new InputError(
        `The matrix is not symmetric at [${i}, ${a.columns[k]}], counting from 0.`,
        {
          fix: 'Give a mass matrix, with both triangles.',
        },
      )
    }
  }
  return a
}

function requirePositive(weights: Float64Array): Float64Array {
  const bad = weights.findIndex((weight) => !(weight > 0))
  if (bad < 0) return weights
  throw new InputError(`Weight ${bad}, counting from 0, is ${weights[bad]}.`, {
    fix: 'Every weight must be above 0.',
  })
}

const unknownsOf = (fields: readonly StateField[]): number =>
  fields.reduce((sum, { count, components }) => sum + count * components, 0)

/** From a weight for each place of each field, one for each unknown. */
function spread(
  fields: readonly StateField[],
  weightsOf: (f: number) => Float64Array,
): Float64Array {
  const parts = fields.map(({ count, components }, f) => {
    const weights = requirePositive(weightsOf(f))
    if (weights.length === count * components) return weights
    if (weights.length === count)
      return new Float64Array(count * components).map((_, i) => weights[Math.floor(i / components)])
    throw new InputError(
      `There are ${weights.length} weights for ${unknownsOf(fields)} unknowns.`,
      {
        fix: 'Give one weight for each unknown, or check --snapshots.',
      },
    )
  })
  return concatenate(parts)
}

/** The volumes of the cells of a file, for each field those of its part. */
export function volumeWeights(
  file: OpenFile,
  fields: readonly StateField[],
  choiceOf: (f: number) => GridChoice = () => ({}),
): Float64Array {
  return withinFile(file.path, () =>
    spread(fields, (f) => {
      const grid =
        file.cellVolumes && fields[f].location !== 'point' ? undefined : file.grid?.(choiceOf(f))
      const volumes = grid ? measures(grid, fields[f].location) : file.cellVolumes?.(choiceOf(f))
      if (volumes) return volumes
      throw new InputError('It has no cell volumes.', {
        fix: 'Give --weights a file, or name a mesh with --mesh.',
      })
    }),
  )
}

/**
 * The inner product in a file: a weight for each unknown (or each cell or point of the fields), a mass
 * matrix, or the cell volumes of a case.
 */
export function readWeights(file: OpenFile, fields: readonly StateField[]): InnerProduct {
  if (file.cellVolumes && file.name === undefined) return volumeWeights(file, fields)
  return withinFile(file.path, () => {
    const { shape } = chooseEntry(file, isNumericEntry, 'array of numbers')
    const unknowns = unknownsOf(fields)
    if (shape.length === 2 && shape.every((size) => size === unknowns))
      return requireSymmetric(readContent(file, 'sparse'))
    const { data } = readContent(file, 'array')
    return data.length === unknowns ? requirePositive(data) : spread(fields, () => data)
  })
}

/** The matrix with more rows and columns, which hold this value on the diagonal. */
function withDiagonal(a: SparseMatrix, count: number, value: number): SparseMatrix {
  const [size, stored] = [a.rows + count, a.rowStart[a.rows]]
  return {
    rows: size,
    cols: size,
    rowStart: new Int32Array(size + 1).map((_, i) => a.rowStart[i] ?? stored + i - a.rows),
    columns: new Int32Array(stored + count).map((_, k) =>
      k < stored ? a.columns[k] : a.rows + k - stored,
    ),
    values: concatenate([a.values.subarray(0, stored), new Float64Array(count).fill(value)]),
  }
}

/**
 * The weights of all fields but the last, extended to that shape. Its points share equally the whole
 * weight of the first field, such as the volume: a wall counts by its many points, not its thin cells.
 */
export function withShapeWeights(
  weights: InnerProduct,
  fields: readonly StateField[],
): InnerProduct {
  const [{ count, components }, points] = [fields[0], fields[fields.length - 1].count]
  const isDiagonal = weights instanceof Float64Array
  const own = isDiagonal
    ? weights.subarray(0, count * components)
    : weights.values.subarray(0, weights.rowStart[count * components])
  const each = own.reduce((sum, weight) => sum + Math.abs(weight), 0) / (components * points)
  if (!isDiagonal) return withDiagonal(weights, 3 * points, each)
  return concatenate([weights, new Float64Array(3 * points).fill(each)])
}
