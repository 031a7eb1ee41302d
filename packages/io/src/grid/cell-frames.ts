// Each cell's own coordinates, in which it is about a unit ball however stretched it is.
import { outlineOf, type ViewGrid } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'

/** Of its length: how thick a line or a flat cell is taken to be, since curved ones differ by their facets. */
const THICKNESS = 0.15
/** Of a width: how far beyond its points a cell's box reaches. */
const MARGIN = 0.05
/** Keeps a collapsed cell invertible. */
const FLOOR = 1e-15
const NO_THICKNESS = [0, 0, 0]

/**
 * Overwrites a positive definite 3 x 3 matrix with the inverse of its Cholesky factor. Both are lower
 * triangles, by rows: xx, yx, yy, zx, zy, zz.
 */
export function invertFactor(m: Float64Array): void {
  const floor = FLOOR * (m[0] + m[2] + m[5]) || 1
  const a = Math.sqrt(Math.max(m[0], floor))
  const b = m[1] / a
  const c = Math.sqrt(Math.max(m[2] - b * b, floor))
  const d = m[3] / a
  const e = (m[4] - b * d) / c
  const f = Math.sqrt(Math.max(m[5] - d * d - e * e, floor))
  m[0] = 1 / a
  m[1] = -b / (a * c)
  m[2] = 1 / c
  m[3] = (b * e - c * d) / (a * c * f)
  m[4] = -e / (c * f)
  m[5] = 1 / f
}

/** Adds w v v^T to a lower triangle. */
export function addOuter(m: Float64Array, w: number, x: number, y: number, z: number): void {
  m[0] += w * x * x
  m[1] += w * y * x
  m[2] += w * y * y
  m[3] += w * z * x
  m[4] += w * z * y
  m[5] += w * z * z
}

/**
 * Gives moments of rank 1 or 2 a thickness, and returns how far that reaches along each axis. The
 * adjugate of the latter is along the normal.
 */
function thicken(m: Float64Array, isLine: boolean): readonly number[] {
  const [xx, yx, yy, zx, zy, zz] = m
  const across = isLine
    ? [yy + zz, -yx, xx + zz, -zx, -zy, xx + yy]
    : [
        yy * zz - zy * zy,
        zx * zy - yx * zz,
        xx * zz - zx * zx,
        yx * zy - yy * zx,
        yx * zx - xx * zy,
        xx * yy - yx * yx,
      ]
  const factor = (THICKNESS ** 2 * (xx + yy + zz)) / (across[0] + across[2] + across[5])
  if (!Number.isFinite(factor)) return NO_THICKNESS
  for (let k = 0; k < 6; k++) m[k] += factor * across[k]
  return [0, 2, 5].map((k) => Math.sqrt(Math.abs(factor * across[k])))
}

/** The square of the length of a vector in the frame that starts at `frames[at]`. */
export function squareIn(
  frames: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): number {
  const u = frames[at] * x
  const v = frames[at + 1] * x + frames[at + 2] * y
  const w = frames[at + 3] * x + frames[at + 4] * y + frames[at + 5] * z
  return u * u + v * v + w * w
}

export interface CellFrames {
  /** For each cell a lower triangle T, such that |T (x - centre)| is at most 1 at its points. */
  readonly frames: Float64Array
  /** For each cell the lowest x, y and z, then the highest, with a margin. */
  readonly boxes: Float64Array
}

/** T is the inverse Cholesky factor of the second moments of a cell's points, scaled. */
export function cellFrames(grid: ViewGrid, centres: Matrix): CellFrames {
  const { connectivity, offsets, types } = grid
  const xyz = grid.points.data
  const frames = new Float64Array(6 * types.length)
  const boxes = new Float64Array(6 * types.length)
  const moments = new Float64Array(6)
  let corners: number | undefined
  for (let cell = 0, start = 0; cell < types.length; start = offsets[cell++]) {
    const end = offsets[cell]
    const x = centres.data[3 * cell]
    const y = centres.data[3 * cell + 1]
    const z = centres.data[3 * cell + 2]
    if (types[cell] !== types[cell - 1]) corners = outlineOf(grid, cell)?.length
    moments.fill(0)
    for (let at = start; at < end; at++) {
      const p = 3 * connectivity[at]
      addOuter(moments, 1 / (end - start), xyz[p] - x, xyz[p + 1] - y, xyz[p + 2] - z)
    }
    const thickness = corners ? thicken(moments, corners === 2) : NO_THICKNESS
    invertFactor(moments)
    let farthest = 0
    for (let at = start; at < end; at++) {
      const p = 3 * connectivity[at]
      farthest = Math.max(
        farthest,
        squareIn(moments, 0, xyz[p] - x, xyz[p + 1] - y, xyz[p + 2] - z),
      )
    }
    for (let k = 0; k < 6; k++) frames[6 * cell + k] = moments[k] / Math.sqrt(farthest || 1)
    boundCell(grid, cell, thickness, boxes)
  }
  return { frames, boxes }
}

function boundCell(
  grid: ViewGrid,
  cell: number,
  thickness: readonly number[],
  boxes: Float64Array,
): void {
  const { points, connectivity, offsets } = grid
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity]
    for (let at = cell > 0 ? offsets[cell - 1] : 0; at < offsets[cell]; at++) {
      low = Math.min(low, points.data[3 * connectivity[at] + axis])
      high = Math.max(high, points.data[3 * connectivity[at] + axis])
    }
    const margin = MARGIN * (high - low) + thickness[axis]
    boxes[6 * cell + axis] = low - margin
    boxes[6 * cell + 3 + axis] = high + margin
  }
}
