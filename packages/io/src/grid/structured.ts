import type { ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { allocate, elementCount } from '../limits'
import { CELL } from './cell-types'

/** By the number of axes that have more than one point. */
const SHAPES = [CELL.vertex, CELL.line, CELL.quadrilateral, CELL.hexahedron]

/** Cells of one shape, each with `corners` points in `connectivity`. */
export function uniformGrid(
  points: Matrix,
  type: number,
  corners: number,
  connectivity: Int32Array,
): ViewGrid {
  const offsets = new Int32Array(connectivity.length / corners).map((_, k) => corners * (k + 1))
  return { points, connectivity, offsets, types: new Int32Array(offsets.length).fill(type) }
}

/** Points with nothing between them: each is a cell of its own. */
export function pointCloud(points: Matrix): ViewGrid {
  return uniformGrid(
    points,
    CELL.vertex,
    1,
    new Int32Array(points.cols).map((_, k) => k),
  )
}

/** How far each corner of a cell is from its first, in VTK's order. */
function cornerSteps([a, b, c]: readonly number[]): number[] {
  if (a === undefined) return [0]
  if (b === undefined) return [0, a]
  const face = [0, a, a + b, b]
  return c === undefined ? face : [...face, ...face.map((step) => step + c)]
}

/** The cells of a block with `sizes` points along up to three axes. The first runs fastest. */
export function structuredGrid(sizes: readonly number[], points: Matrix): ViewGrid {
  const [ni = 1, nj = 1, nk = 1] = sizes
  const strides = [1, ni, ni * nj].filter((_, axis) => sizes[axis] > 1)
  const steps = cornerSteps(strides)
  const [ci, cj, ck] = [ni, nj, nk].map((size) => (size > 1 ? size - 1 : size))
  const connectivity = new Int32Array(steps.length * ci * cj * ck)
  let next = 0
  for (let k = 0; k < ck; k++) {
    for (let j = 0; j < cj; j++) {
      for (let i = 0; i < ci; i++) {
        for (const step of steps) connectivity[next++] = i + ni * (j + nj * k) + step
      }
    }
  }
  return uniformGrid(points, SHAPES[strides.length], steps.length, connectivity)
}

/** The grid of every x with every y and z; x runs fastest. */
export function rectilinearGrid(
  x: ArrayLike<number>,
  y: ArrayLike<number> = [0],
  z: ArrayLike<number> = [0],
): ViewGrid {
  const sizes = [x.length, y.length, z.length]
  const data = allocate(3 * elementCount(sizes))
  let next = 0
  for (let k = 0; k < z.length; k++) {
    for (let j = 0; j < y.length; j++) {
      for (let i = 0; i < x.length; i++) {
        data[next++] = x[i]
        data[next++] = y[j]
        data[next++] = z[k]
      }
    }
  }
  return structuredGrid(sizes, matrix(3, data.length / 3, data))
}
