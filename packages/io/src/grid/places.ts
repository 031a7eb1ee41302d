// Where the values of a field lie.
import type { FieldLayout, ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'

export type Location = FieldLayout['location']

/** The lowest x, y and z, and the widths. */
export interface Bounds {
  readonly low: readonly number[]
  readonly widths: readonly number[]
}

/** VTK's vertices and lists of vertices have the types up to this. */
const LAST_VERTEX_TYPE = 2

export function placeCount(grid: ViewGrid, location?: Location): number {
  return location === 'cell' ? grid.types.length : grid.points.cols
}

/** False for scattered points. */
export function hasCells({ types }: ViewGrid): boolean {
  return types.some((type) => type > LAST_VERTEX_TYPE)
}

export function boundsOf({ cols, data }: Matrix): Bounds {
  const low = [Infinity, Infinity, Infinity]
  const high = [-Infinity, -Infinity, -Infinity]
  for (let j = 0; j < cols; j++) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], data[axis + 3 * j])
      high[axis] = Math.max(high[axis], data[axis + 3 * j])
    }
  }
  return { low, widths: high.map((end, axis) => end - low[axis]) }
}

/** The diagonal of the bounding box. */
export function sizeOf(points: Matrix): number {
  return Math.hypot(...boundsOf(points).widths)
}

/** The points, or the mean of each cell's points. */
export function placesOf(grid: ViewGrid, location: Location): Matrix {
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

/** The cells around point p are `cells[starts[p]]` up to `cells[starts[p + 1]]`. */
export interface CellsAround {
  readonly starts: Int32Array
  readonly cells: Int32Array
}

export function cellsAround({ points, connectivity, offsets }: ViewGrid): CellsAround {
  const starts = new Int32Array(points.cols + 1)
  for (let at = 0; at < connectivity.length; at++) starts[connectivity[at] + 1]++
  for (let point = 0; point < points.cols; point++) starts[point + 1] += starts[point]
  const next = starts.slice()
  const cells = new Int32Array(connectivity.length)
  for (let cell = 0, at = 0; cell < offsets.length; cell++) {
    for (; at < offsets[cell]; at++) cells[next[connectivity[at]]++] = cell
  }
  return { starts, cells }
}
