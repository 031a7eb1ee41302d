import type { Model, ParameterValues, Random } from '@subspan/core'
import {
  type Backend,
  type Matrix,
  matrix,
  type SparseMatrix,
  sparseApplyToBlock,
  sparseIndex,
} from '@subspan/linalg'

/** The training points, and `extra` random ones in the box that they span. They need no simulation. */
export function snapshotPoints(
  points: readonly ParameterValues[],
  extra: number,
  random: Random,
): ParameterValues[] {
  const ranges = Object.keys(points[0]).map((name) => {
    const values = points.map((point) => point[name])
    return { name, low: Math.min(...values), high: Math.max(...values) }
  })
  const draw = (): ParameterValues =>
    Object.fromEntries(
      ranges.map(({ name, low, high }) => [name, low + random.uniform() * (high - low)]),
    )
  return [...points, ...Array.from({ length: points.length > 1 ? extra : 0 }, draw)]
}

export function matrixSnapshots(
  model: Model,
  points: readonly ParameterValues[],
  evaluate: () => SparseMatrix,
): SparseMatrix[] {
  return points.map((point) => {
    model.setParameters(point)
    const snapshot = evaluate()
    return { ...snapshot, values: snapshot.values.slice() }
  })
}

/** V^T A V */
export function projected(linalg: Backend, a: SparseMatrix, modes: Matrix): Matrix {
  return linalg.multiply(modes, sparseApplyToBlock(a, modes), { transposeA: true })
}

/** Takes P^T A P from matrices with this pattern, into a matrix that each call overwrites. */
export function submatrixReader(
  pattern: SparseMatrix,
  rows: Int32Array,
): (a: SparseMatrix) => Matrix {
  const count = rows.length
  const result = matrix(count, count)
  const positions = new Int32Array(count * count).map((_, k) =>
    sparseIndex(pattern, rows[k % count], rows[Math.floor(k / count)]),
  )
  const stored = Int32Array.from(positions.keys()).filter((k) => positions[k] >= 0)
  return ({ values }) => {
    for (let k = 0; k < stored.length; k++) result.data[stored[k]] = values[positions[stored[k]]]
    return result
  }
}

/** P^T A P */
export function submatrix(a: SparseMatrix, rows: Int32Array): Matrix {
  return submatrixReader(a, rows)(a)
}
