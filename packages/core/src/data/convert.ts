import {
  firstNonFinite,
  type Matrix,
  matrix,
  type SparseMatrix,
  sparseFromDense,
  sparseToDense,
  transpose,
} from '@subspan/linalg'
import { InputError } from '../errors/input-error'
import type { DenseArray, FileContents } from './contents'
import type { ArrayEntry, DataEntry, SparseEntry, TableEntry } from './format'

/** An entry of a file that holds numbers. */
export type NumericEntry = ArrayEntry | SparseEntry | TableEntry

/** The most entries of a sparse matrix that are spread out into a dense one: 8 GB. */
const MAX_DENSIFIED = 1e9

/** Whether an entry of a file holds an array, a sparse matrix or a table. */
export function isNumericEntry(entry: DataEntry): entry is NumericEntry {
  return entry.kind === 'array' || entry.kind === 'sparse' || entry.kind === 'table'
}

/** The numbers of an entry as a dense array, NaN and all. */
export function entryArray(entry: NumericEntry): DenseArray {
  if (entry.kind === 'array') return { shape: entry.shape, order: entry.order, data: entry.read() }
  if (entry.kind === 'sparse' && entry.shape[0] * entry.shape[1] > MAX_DENSIFIED)
    throw new InputError(`A ${entry.shape.join(' x ')} sparse matrix is too large to make dense.`)
  const { data } = entry.kind === 'table' ? entry.read().values : sparseToDense(entry.read())
  return { shape: entry.shape, order: 'F', data }
}

/** The indices of the element that is stored at `position`. */
export function arrayIndex({ shape, order }: Omit<DenseArray, 'data'>, position: number): number[] {
  let rest = position
  const index = (order === 'F' ? shape : shape.toReversed()).map((size) => {
    const i = rest % size
    rest = Math.floor(rest / size)
    return i
  })
  return order === 'F' ? index : index.reverse()
}

function notFinite(value: number, index: readonly number[]): InputError {
  return new InputError(`It holds ${value} at [${index.join(', ')}], counting from 0.`, {
    fix: 'Fill in or repair that value.',
  })
}

function finite(array: DenseArray): DenseArray {
  const position = firstNonFinite(array.data)
  if (position >= 0) throw notFinite(array.data[position], arrayIndex(array, position))
  return array
}

/** A vector becomes one column. */
function toMatrix({ shape, order, data }: DenseArray): Matrix {
  const sizes = shape.length > 2 ? shape.filter((size) => size !== 1) : shape
  if (sizes.length > 2) throw new InputError(`A ${shape.join(' x ')} array is not a matrix.`)
  const [rows = 1, cols = 1] = sizes
  return order === 'F' ? matrix(rows, cols, data) : transpose(matrix(cols, rows, data))
}

function finiteSparse(a: SparseMatrix): SparseMatrix {
  const k = firstNonFinite(a.values)
  if (k < 0) return a
  throw notFinite(a.values[k], [a.rowStart.findLastIndex((start) => start <= k), a.columns[k]])
}

/** Reads numbers in the form asked for, and refuses any that is not finite. */
export function convertEntry(
  entry: NumericEntry,
  form: Exclude<keyof FileContents, 'mesh'>,
): FileContents[typeof form] {
  if (form === 'sparse' && entry.kind === 'sparse') return finiteSparse(entry.read())
  if (form === 'table' && entry.kind === 'table') {
    const { names, values, labels } = entry.read()
    finite({ shape: entry.shape, order: 'F', data: values.data })
    return { names, values, ...(labels?.length && { labels }) }
  }
  const array = finite(entryArray(entry))
  if (form === 'array') return array
  const values = toMatrix(array)
  if (form === 'table') return { names: [], values }
  return form === 'sparse' ? sparseFromDense(values) : values
}
