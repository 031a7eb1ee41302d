import { addScaled, type Backend, dot, type Matrix, norm, scale } from '@subspan/linalg'
import { RowTriangle } from './row-triangle'
import type { Selection } from './selection'

const MAX_ITERATIONS = 40
const SETTLED = 1e-6

interface Eigenpair {
  readonly value: number
  readonly vector: Float64Array
}

/**
 * GappyPOD+E: adds the rows that raise most a lower bound on the smallest singular value of
 * U[rows]. Peherstorfer, Drmac and Gugercin, "Stability of discrete empirical interpolation and
 * gappy proper orthogonal decomposition with randomized and deterministic sampling points".
 *
 * Inverse iteration on an updated triangle stands for their SVD at each pick.
 */
export function oversampleByEigenvector(
  linalg: Backend,
  basis: Matrix,
  selection: Selection,
  count: number,
): void {
  const { rows, cols, data } = basis
  const operator = linalg.operator(basis)
  const triangle = new RowTriangle(basis)
  for (const row of selection.rows) triangle.addRow(row)
  const squaredLengths = new Float64Array(rows)
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) squaredLengths[i] += data[i + j * rows] ** 2
  }
  const scores = new Float64Array(rows)
  while (selection.rows.length < count) {
    const lowest = lowestEigenpair(triangle, cols)
    const next = cols > 1 ? lowestEigenpair(triangle, cols, lowest.vector) : lowest
    const gap = Math.abs(next.value - lowest.value)
    operator.apply(lowest.vector, scores)
    for (let i = 0; i < rows; i++) {
      // The bound s - sqrt(s^2 - 4 gap c^2), over 4 gap and free of cancellation.
      const overlap = scores[i] * scores[i]
      const sum = gap + squaredLengths[i]
      scores[i] = overlap && overlap / (sum + Math.sqrt(Math.abs(sum * sum - 4 * gap * overlap)))
    }
    triangle.addRow(selection.addBest(scores))
  }
}

/** Of R^T R, among the vectors orthogonal to `excluded`. */
function lowestEigenpair(triangle: RowTriangle, size: number, excluded?: Float64Array): Eigenpair {
  const vector = Float64Array.from({ length: size }, (_, i) => Math.cos(i * i))
  let growth = 0
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    triangle.solveNormal(vector)
    if (excluded) addScaled(vector, -dot(vector, excluded), excluded)
    const before = growth
    growth = norm(vector)
    scale(vector, 1 / growth)
    if (Math.abs(growth - before) <= SETTLED * growth) break
  }
  return { value: 1 / growth, vector }
}
