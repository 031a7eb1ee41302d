import type { FieldLayout, ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'

/** How the cells or points of a grid correspond to those of a reference. */
export type Match =
  | { readonly kind: 'same' }
  /** Place i of the reference is place `order[i]` of the other. */
  | { readonly kind: 'renumbered'; readonly order: Int32Array }
  /** The same cells of the same points, which lie elsewhere: by `shift`, as a share of the mesh's size. */
  | { readonly kind: 'moved'; readonly shift: number }
  | { readonly kind: 'different' }

/** Of the mesh's size. It allows for coordinates that were printed with six digits. */
const TOLERANCE = 2e-5
/** No grid is aligned with this unit vector, so few places share their distance along it. */
const DIRECTION = [0.7548776662466927, 0.5698402909980532, 0.3247179572447461]

function areEqual(a: Int32Array, b: Int32Array): boolean {
  return a.length === b.length && a.every((value, i) => value === b[i])
}

/** The diagonal of the bounding box. */
function sizeOf({ cols, data }: Matrix): number {
  const widths = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity]
    for (let j = 0; j < cols; j++) {
      low = Math.min(low, data[axis + 3 * j])
      high = Math.max(high, data[axis + 3 * j])
    }
    return high - low
  })
  return Math.hypot(...widths)
}

function largestShift(a: Matrix, b: Matrix): number {
  if (a.cols !== b.cols) return Infinity
  let largest = 0
  for (let k = 0; k < a.data.length; k++)
    largest = Math.max(largest, Math.abs(a.data[k] - b.data[k]))
  return largest
}

/** The points, or the mean of each cell's points. */
function placesOf(grid: ViewGrid, location: FieldLayout['location']): Matrix {
  const { points, connectivity, offsets } = grid
  if (location === 'point') return points
  const centres = matrix(3, offsets.length)
  for (let cell = 0, at = 0; cell < offsets.length; cell++) {
    const share = 1 / (offsets[cell] - at)
    for (; at < offsets[cell]; at++) {
      for (let axis = 0; axis < 3; axis++)
        centres.data[axis + 3 * cell] += share * points.data[axis + 3 * connectivity[at]]
    }
  }
  return centres
}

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
function renumbering(reference: Matrix, other: Matrix, tolerance: number): Int32Array | undefined {
  const order = nearestPlaces(reference, other, tolerance)
  if (!order) return undefined
  const reached = new Uint8Array(other.cols)
  for (const j of order) reached[j] = 1
  return !reached.includes(0) || nearestPlaces(other, reference, tolerance) ? order : undefined
}

export function matchGrids(
  reference: ViewGrid,
  other: ViewGrid,
  location: FieldLayout['location'],
): Match {
  const size = sizeOf(reference.points)
  const tolerance = TOLERANCE * size
  const shift = largestShift(reference.points, other.points)
  const sameCells =
    shift < Infinity &&
    areEqual(reference.offsets, other.offsets) &&
    areEqual(reference.connectivity, other.connectivity)
  if (shift <= tolerance && (sameCells || location === 'point')) return { kind: 'same' }
  const order = renumbering(placesOf(reference, location), placesOf(other, location), tolerance)
  if (!order) return sameCells ? { kind: 'moved', shift: shift / size } : { kind: 'different' }
  const count = location === 'point' ? other.points.cols : other.types.length
  const isSame = order.length === count && order.every((j, i) => j === i)
  return isSame ? { kind: 'same' } : { kind: 'renumbered', order }
}
