import { type ArrayEntry, type DataEntry, InputError } from '@subspan/core'
import type { SparseMatrix } from '@subspan/linalg'
import { damaged } from '../limits'
import { checkSparseShape, fromTriplets } from '../triplets'

// The arrays that `scipy.sparse.save_npz` writes.

type Member = (name: string) => ArrayEntry
type Add = (row: number, col: number, value: number) => void

/** Reads an array of two or three axes by index, in either order of storage. */
function indexed({ shape, order, read }: ArrayEntry): (i: number, j: number, k?: number) => number {
  const [ni, nj = 1, nk = 1] = shape
  const values = read()
  return (i, j, k = 0) => values[order === 'C' ? (i * nj + j) * nk + k : i + ni * (j + nj * k)]
}

/** Rows of blocks. The blocks of CSR are 1 x 1, and CSC is CSR of the transpose. */
function addCompressed(member: Member, rows: number, add: Add): void {
  const [starts, columns] = [member('indptr').read(), member('indices').read()]
  const [count, height = 1, width = 1] = member('data').shape
  const value = indexed(member('data'))
  const last = Math.min(count, columns.length)
  const isOrdered = starts.every((start, i) => start >= (starts[i - 1] ?? 0) && start <= last)
  if (!isOrdered || (starts.length - 1) * height !== rows)
    throw damaged('The rows of a sparse matrix do not match its entries.')
  for (let row = 0; row < starts.length - 1; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      for (let i = 0; i < height; i++) {
        for (let j = 0; j < width; j++)
          add(row * height + i, columns[k] * width + j, value(k, i, j))
      }
    }
  }
}

function addCoordinates(member: Member, hasCoords: boolean, add: Add): void {
  const values = member('data').read()
  if (hasCoords) {
    const index = indexed(member('coords'))
    for (const [k, value] of values.entries()) add(index(0, k), index(1, k), value)
    return
  }
  const [row, col] = [member('row').read(), member('col').read()]
  for (const [k, value] of values.entries()) add(row[k], col[k], value)
}

/** Column j of a diagonal holds the entry (j - offset, j). */
function addDiagonals(member: Member, [rows, cols]: readonly number[], add: Add): void {
  const offsets = member('offsets').read()
  const [count, length] = member('data').shape
  if (count !== offsets.length) throw damaged('The diagonals do not match their offsets.')
  const value = indexed(member('data'))
  for (const [k, offset] of offsets.entries()) {
    for (let j = Math.max(0, offset); j < Math.min(length, cols, rows + offset); j++)
      add(j - offset, j, value(k, j))
  }
}

/** The one matrix that these arrays make up, in the layout `format`. */
export function sparseEntry(format: string, arrays: ReadonlyMap<string, ArrayEntry>): DataEntry {
  function member(name: string): ArrayEntry {
    const array = arrays.get(name)
    if (array) return array
    throw damaged(`A sparse matrix in the format ${format} lacks its "${name}".`)
  }
  const shape = [...member('shape').read()]
  if (shape.length !== 2) {
    throw new InputError(`It is a sparse array of ${shape.length} dimensions, which is not read.`, {
      fix: 'Save its `toarray()` with `numpy.save`.',
    })
  }
  checkSparseShape(shape)

  function read(): SparseMatrix {
    const triplets: Record<'row' | 'col' | 'value', number[]> = { row: [], col: [], value: [] }
    const add: Add = (row, col, value) => {
      triplets.row.push(row)
      triplets.col.push(col)
      triplets.value.push(value)
    }
    if (format === 'coo') addCoordinates(member, arrays.has('coords'), add)
    else if (format === 'dia') addDiagonals(member, shape, add)
    else if (format === 'csc') addCompressed(member, shape[1], (i, j, value) => add(j, i, value))
    else addCompressed(member, shape[0], add)
    return fromTriplets(shape[0], shape[1], triplets)
  }
  // By this name, `FILE:data` gives the same weights as the bare array of a diagonal matrix would.
  return { kind: 'sparse', name: 'data', type: `${member('data').type}, ${format}`, shape, read }
}
