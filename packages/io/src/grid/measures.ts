import { type FieldLayout, facesOf, outlineOf, pointsOfCell, type ViewGrid } from '@subspan/core'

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

/** A solid is the pyramids from its centre to its faces, which need not all be ordered outwards. */
function measureOf(grid: ViewGrid, cell: number): number {
  const xyz = grid.points.data
  const outline = outlineOf(grid, cell)
  if (outline?.length === 2)
    return Math.hypot(
      ...[0, 1, 2].map((axis) => xyz[3 * outline[0] + axis] - xyz[3 * outline[1] + axis]),
    )
  if (outline) return Math.hypot(...areaVector(xyz, outline, centreOf(xyz, outline)))
  const apex = centreOf(xyz, pointsOfCell(grid, cell))
  let volume = facesOf(grid, cell) ? 0 : Number.NaN
  for (const face of facesOf(grid, cell) ?? []) {
    const centre = centreOf(xyz, face)
    const area = areaVector(xyz, face, centre)
    volume +=
      Math.abs(area.reduce((sum, part, axis) => sum + part * (centre[axis] - apex[axis]), 0)) / 3
  }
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
