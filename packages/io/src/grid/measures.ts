import {
  CELL,
  type FieldLayout,
  facesOf,
  outlineOf,
  pointsOfCell,
  type ViewGrid,
} from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import { placesOf } from './places'

type Vector = [number, number, number]

/** The mean of some points. */
function centreOf(xyz: Float64Array, points: ArrayLike<number>): Vector {
  const centre: Vector = [0, 0, 0]
  for (let k = 0; k < points.length; k++) {
    for (let axis = 0; axis < 3; axis++) centre[axis] += xyz[3 * points[k] + axis] / points.length
  }
  return centre
}

/** Half the sum of the cross products of successive corners, about their centre. */
function areaVector(xyz: Float64Array, corners: readonly number[], centre: Vector): Vector {
  const area: Vector = [0, 0, 0]
  for (const [k, point] of corners.entries()) {
    const next = corners[(k + 1) % corners.length]
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3]
      const forward = (xyz[3 * point + u] - centre[u]) * (xyz[3 * next + v] - centre[v])
      const backward = (xyz[3 * point + v] - centre[v]) * (xyz[3 * next + u] - centre[u])
      area[axis] += (forward - backward) / 2
    }
  }
  return area
}

function pyramidVolume(xyz: Float64Array, base: readonly number[], apex: Vector): number {
  const centre = centreOf(xyz, base)
  const area = areaVector(xyz, base, centre)
  return Math.abs(area.reduce((sum, part, axis) => sum + part * (centre[axis] - apex[axis]), 0)) / 3
}

/** A solid is the pyramids from its centre to its faces, which need not all be ordered outwards. */
function measureOf(grid: ViewGrid, cell: number): number {
  const xyz = grid.points.data
  const outline = outlineOf(grid, cell)
  if (outline?.length === 2)
    return Math.hypot(
      ...[0, 1, 2].map((axis) => xyz[3 * outline[0] + axis] - xyz[3 * outline[1] + axis]),
    )
  if (outline) return Math.hypot(...areaVector(xyz, outline, centreOf(xyz, outline)))
  const faces = facesOf(grid, cell)
  if (!faces) return Number.NaN
  const apex = centreOf(xyz, pointsOfCell(grid, cell))
  let volume = 0
  for (const face of faces) volume += pyramidVolume(xyz, face, apex)
  return volume
}

/**
 * The length, area or volume of each cell; or for each point, equal shares of its cells'. Undefined
 * if some cell has none, as scattered points do.
 */
export function measures(
  grid: ViewGrid,
  location: FieldLayout['location'] = 'cell',
): Float64Array | undefined {
  const sizes = new Float64Array(grid.types.length).map((_, cell) => measureOf(grid, cell))
  if (sizes.length === 0 || sizes.some(Number.isNaN)) return undefined
  if (location === 'cell') return sizes
  const shares = new Float64Array(grid.points.cols)
  for (const [cell, size] of sizes.entries()) {
    const points = pointsOfCell(grid, cell)
    for (const point of points) shares[point] += size / points.length
  }
  return shares
}

/** The centroid of pieces with these sizes and centroids. */
function meanOf(pieces: readonly (readonly [number, Vector])[], otherwise: Vector): Vector {
  const total = pieces.reduce((sum, [size]) => sum + size, 0)
  const along = (axis: number): number =>
    pieces.reduce((sum, [size, centroid]) => sum + size * centroid[axis], 0) / total
  return total > 0 ? [along(0), along(1), along(2)] : otherwise
}

function towards(from: Vector, to: Vector, share: number): Vector {
  return from.map((start, axis) => start + share * (to[axis] - start)) as Vector
}

function polygonCentroid(xyz: Float64Array, corners: readonly number[]): Vector {
  const centre = centreOf(xyz, corners)
  const triangles = corners.map((point, k): [number, Vector] => {
    const edge = [point, corners[(k + 1) % corners.length]]
    const [a, b] = edge.map((end) => centre.map((middle, axis) => xyz[3 * end + axis] - middle))
    const normal = [1, 2, 0].map((u) => a[u] * b[(u + 1) % 3] - a[(u + 1) % 3] * b[u])
    return [Math.hypot(...normal), towards(centre, centreOf(xyz, edge), 2 / 3)]
  })
  return meanOf(triangles, centre)
}

function solidCentroid(grid: ViewGrid, cell: number): Vector {
  const xyz = grid.points.data
  const apex = centreOf(xyz, pointsOfCell(grid, cell))
  const pyramids = (facesOf(grid, cell) ?? []).map((face): [number, Vector] => [
    pyramidVolume(xyz, face, apex),
    towards(apex, polygonCentroid(xyz, face), 3 / 4),
  ])
  return meanOf(pyramids, apex)
}

/** The centroid of each cell. The mean of its points serves where the two agree to second order. */
export function centroids(grid: ViewGrid): Matrix {
  const centres = placesOf(grid, 'cell')
  for (let cell = 0; cell < centres.cols; cell++) {
    const type = grid.types[cell]
    if (type === CELL.polygon)
      centres.data.set(polygonCentroid(grid.points.data, [...pointsOfCell(grid, cell)]), 3 * cell)
    else if (type === CELL.polyhedron || type === CELL.pyramid)
      centres.data.set(solidCentroid(grid, cell), 3 * cell)
  }
  return centres
}
