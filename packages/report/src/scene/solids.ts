import { facesOf, pointsOfCell, type ViewGrid } from '@subspan/core'
import { normalOf, type Sheet } from './sheet'
import { SheetBuilder, type Site } from './sheet-builder'

/** The least, mean and largest coordinate of each of some cells, along one axis. */
export interface Extents {
  readonly low: Float64Array
  readonly centre: Float64Array
  readonly high: Float64Array
}

export function extentsOf(grid: ViewGrid, cells: Int32Array, axis: number): Extents {
  const { connectivity, offsets, points } = grid
  const low = new Float64Array(cells.length).fill(Infinity)
  const high = new Float64Array(cells.length).fill(-Infinity)
  const centre = new Float64Array(cells.length)
  for (let i = 0; i < cells.length; i++) {
    const [start, end] = [offsets[cells[i] - 1] ?? 0, offsets[cells[i]]]
    for (let k = start; k < end; k++) {
      const value = points.data[3 * connectivity[k] + axis]
      low[i] = Math.min(low[i], value)
      high[i] = Math.max(high[i], value)
      centre[i] += value
    }
    centre[i] /= end - start
  }
  return { low, centre, high }
}

function scrambled(value: number, factor: number): number {
  const once = Math.imul(value ^ (value >>> 15), factor)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return twice ^ (twice >>> 16)
}

/** A hash of 53 bits that does not depend on the order of the corners. */
function faceKey(face: readonly number[]): number {
  let [upper, lower] = [0, 0]
  for (const point of face) {
    upper += scrambled(point + 1, 0x85ebca6b)
    lower += scrambled(point + 1, 0x9e3779b1)
  }
  return (upper >>> 11) * 2 ** 32 + (lower >>> 0)
}

function meanOf(points: ArrayLike<number>, xyz: ArrayLike<number>, axis: number): number {
  let sum = 0
  for (let k = 0; k < points.length; k++) sum += xyz[3 * points[k] + axis]
  return sum / points.length
}

/** The faces that belong to one of these cells only, turned outward. */
export function boundaryOf(site: Site, cells: Int32Array): Sheet {
  const { grid } = site
  const { data } = grid.points
  const unpaired = new Map<number, { cell: number; face: number[] }>()
  for (const cell of cells) {
    for (const face of facesOf(grid, cell) ?? []) {
      const key = faceKey(face)
      if (!unpaired.delete(key)) unpaired.set(key, { cell, face })
    }
  }
  const builder = new SheetBuilder(site)
  for (const { cell, face } of unpaired.values()) {
    const own = pointsOfCell(grid, cell)
    const outward = normalOf(face, data).reduce(
      (sum, normal, axis) => sum + normal * (meanOf(face, data, axis) - meanOf(own, data, axis)),
      0,
    )
    builder.face(cell, outward < 0 ? face.reverse() : face)
  }
  return builder.finish()
}

/** Orders the corners of a polygon across an axis by their angle about its centre. */
function roundCentre(vertices: number[], xyz: readonly number[], axis: number): number[] {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3]
  const [across, up] = [meanOf(vertices, xyz, u), meanOf(vertices, xyz, v)]
  return vertices
    .map((vertex) => ({
      vertex,
      angle: Math.atan2(xyz[3 * vertex + v] - up, xyz[3 * vertex + u] - across),
    }))
    .sort((a, b) => a.angle - b.angle)
    .map(({ vertex }) => vertex)
}

/** Where the plane at a coordinate cuts these cells. A point on the plane counts as above it. */
export function cutOf(
  site: Site,
  cells: Int32Array,
  { low, high }: Extents,
  axis: number,
  at: number,
): Sheet {
  const { data } = site.grid.points
  const builder = new SheetBuilder(site)
  for (let i = 0; i < cells.length; i++) {
    if (!(low[i] < at && at <= high[i])) continue
    const vertices: number[] = []
    for (const face of facesOf(site.grid, cells[i]) ?? []) {
      for (let k = 0; k < face.length; k++) {
        const [a, b] = [face[k], face[(k + 1) % face.length]]
        if (data[3 * a + axis] < at === data[3 * b + axis] < at) continue
        const [from, to] = a < b ? [a, b] : [b, a]
        const start = data[3 * from + axis]
        const vertex = builder.vertex(from, to, (at - start) / (data[3 * to + axis] - start))
        if (!vertices.includes(vertex)) vertices.push(vertex)
      }
    }
    if (vertices.length > 2)
      builder.polygon(cells[i], roundCentre(vertices, builder.positions, axis))
  }
  return builder.finish()
}
