// The same places in another order.
import type { Matrix } from '@subspan/linalg'

/** No grid is aligned with this unit vector, so few places share their distance along it. */
const DIRECTION = [0.7548776662466927, 0.5698402909980532, 0.3247179572447461]

function sortedAlong({ cols, data }: Matrix): { keys: Float64Array; order: Int32Array } {
  const [a, b, c] = DIRECTION
  const keys = new Float64Array(cols).map(
    (_, j) => a * data[3 * j] + b * data[3 * j + 1] + c * data[3 * j + 2],
  )
  const order = new Int32Array(cols).map((_, j) => j).sort((i, j) => keys[i] - keys[j] || i - j)
  return { keys, order }
}

/**
 * For each place of `from`, the nearest of `to` within the tolerance; undefined if one has none.
 * Places that coincide are paired in their order. It sweeps both along one direction: O(n log n).
 */
function nearestPlaces(from: Matrix, to: Matrix, tolerance: number): Int32Array | undefined {
  const [own, other] = [sortedAlong(from), sortedAlong(to)]
  const nearest = new Int32Array(from.cols)
  const taken = new Uint8Array(to.cols)
  let low = 0
  for (const i of own.order) {
    while (low < to.cols && other.keys[other.order[low]] < own.keys[i] - tolerance) low++
    let [best, least] = [-1, tolerance ** 2]
    for (let k = low; k < to.cols && other.keys[other.order[k]] <= own.keys[i] + tolerance; k++) {
      const j = other.order[k]
      let square = 0
      for (let axis = 0; axis < 3; axis++)
        square += (from.data[axis + 3 * i] - to.data[axis + 3 * j]) ** 2
      const isTie = square === least && (best < 0 || taken[best] > taken[j])
      if (square < least || isTie) [best, least] = [j, square]
    }
    if (best < 0) return undefined
    nearest[i] = best
    taken[best] = 1
  }
  return nearest
}

/** Pieces of a parallel run each hold the points that they share, so a point may occur more often in one. */
export function renumbering(
  reference: Matrix,
  other: Matrix,
  tolerance: number,
): Int32Array | undefined {
  const order = nearestPlaces(reference, other, tolerance)
  if (!order) return undefined
  const reached = new Uint8Array(other.cols)
  for (const j of order) reached[j] = 1
  return !reached.includes(0) || nearestPlaces(other, reference, tolerance) ? order : undefined
}

/** A renumbering that is one to one, and changes something. It keeps the mean, which rules most meshes out cheaply. */
export function permutation(
  reference: Matrix,
  other: Matrix,
  tolerance: number,
): Int32Array | undefined {
  const drift = [0, 0, 0]
  for (let k = 0; k < other.data.length; k++) drift[k % 3] += other.data[k] - reference.data[k]
  if (Math.hypot(...drift) > tolerance * other.cols) return undefined
  const order = nearestPlaces(reference, other, tolerance)
  const isOneToOne = order?.toSorted().every((j, i) => j === i)
  return isOneToOne && order?.some((j, i) => j !== i) ? order : undefined
}
