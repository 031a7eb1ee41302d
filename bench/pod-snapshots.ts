import { closeSync, openSync, writeFileSync } from 'node:fs'
import { npyPieces } from '@subspan/io'
import {
  type Backend,
  columnRange,
  type Matrix,
  matrix,
  scaleRows,
  transpose,
} from '@subspan/linalg'

/** Exactly orthonormal columns: those of the discrete sine transform. */
function sineBasis(rows: number, cols: number): Matrix {
  const basis = matrix(rows, cols)
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const turn = ((i + 1) * (j + 1)) % (2 * rows + 2)
      basis.data[i + j * rows] = Math.sqrt(2 / (rows + 1)) * Math.sin((Math.PI * turn) / (rows + 1))
    }
  }
  return basis
}

/** From 1 down to 1e-12, geometrically. */
export function fallingValues(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => 1e-12 ** (k / (count - 1)))
}

/** Snapshots with these singular values, `width` of them at a time. */
export function* snapshotBlocks(
  linalg: Backend,
  rows: number,
  cols: number,
  values: Float64Array,
  width: number,
): Generator<Matrix> {
  const modes = sineBasis(rows, values.length)
  const coefficients = scaleRows(transpose(sineBasis(cols, values.length)), values)
  for (let j = 0; j < cols; j += width) {
    yield linalg.multiply(modes, columnRange(coefficients, j, Math.min(j + width, cols)))
  }
}

/** Writes a `.npy` file with one snapshot to a row. */
export function writeSnapshots(
  path: string,
  rows: number,
  cols: number,
  blocks: Iterable<Matrix>,
): void {
  function* parts(): Generator<Float64Array> {
    for (const block of blocks) yield block.data
  }
  const file = openSync(path, 'w')
  try {
    for (const piece of npyPieces([cols, rows], parts())) writeFileSync(file, piece)
  } finally {
    closeSync(file)
  }
}

export function largestDifference(found: ArrayLike<number>, exact: ArrayLike<number>): number {
  return Math.max(...Array.from(found, (value, k) => Math.abs(value - exact[k])))
}
