import type { FieldLayout, Geometry, ViewGrid } from '@subspan/core'
import { type Matrix, selectRows } from '@subspan/linalg'

const [PIXEL, POLYGON, POLYHEDRON] = [8, 7, 42]
/** How many of a cell's points are corners, by VTK's type. */
const CORNERS: Record<number, number> = { 5: 3, 22: 3, 69: 3, 9: 4, 23: 4, 28: 4, 70: 4 }

/** The axis across a mesh that is flat or one cell thick, and the lower of its levels. */
function thinAxis({ cols, data }: Matrix): { axis: number; level: number } | undefined {
  for (const axis of [2, 1, 0]) {
    const levels = new Set<number>()
    for (let j = 0; j < cols && levels.size <= 2; j++) levels.add(data[axis + 3 * j])
    if (levels.size <= 2) return { axis, level: Math.min(...levels) }
  }
  return undefined
}

function faceWithin(
  { faces, faceOffsets }: ViewGrid,
  cell: number,
  inPlane: (point: number) => boolean,
): number[] {
  if (!faces || !faceOffsets) return []
  const start = cell === 0 ? 0 : faceOffsets[cell - 1]
  for (let at = start + 1; start >= 0 && at < faceOffsets[cell]; at += faces[at] + 1) {
    const face = [...faces.subarray(at + 1, at + 1 + faces[at])]
    if (face.every(inPlane)) return face
  }
  return []
}

/** Four corners: a triangle repeats one, and a polygon drops its flattest, such as hanging nodes. */
function fourCorners(outline: number[], { data }: Matrix): number[] {
  if (outline.length === 3) return [...outline, outline[2]]
  while (outline.length > 4) {
    const ears = outline.map((point, k) => {
      const [a, b] = [outline.at(k - 1) ?? point, outline[(k + 1) % outline.length]]
      const from = (other: number, axis: number): number =>
        data[2 * other + axis] - data[2 * point + axis]
      return Math.abs(from(a, 0) * from(b, 1) - from(a, 1) * from(b, 0))
    })
    outline.splice(ears.indexOf(Math.min(...ears)), 1)
  }
  return outline
}

/** A plane picture of a grid that is flat or one cell thick; undefined for any other. */
export function planeGeometry(
  grid: ViewGrid,
  location: FieldLayout['location'],
): Geometry | undefined {
  const thin = thinAxis(grid.points)
  if (!thin) return undefined
  const points = selectRows(
    grid.points,
    [0, 1, 2].filter((axis) => axis !== thin.axis),
  )
  const inPlane = (point: number): boolean => grid.points.data[thin.axis + 3 * point] === thin.level

  function outlineOf(cell: number): number[] {
    const type = grid.types[cell]
    if (type === POLYHEDRON) return faceWithin(grid, cell, inPlane)
    const own = [...grid.connectivity.subarray(grid.offsets[cell - 1] ?? 0, grid.offsets[cell])]
    if (type === PIXEL) return [own[0], own[1], own[3], own[2]]
    return type === POLYGON ? own : own.slice(0, CORNERS[type] ?? 0)
  }

  const connectivity = new Int32Array(4 * grid.types.length)
  for (const cell of grid.types.keys()) {
    const outline = outlineOf(cell)
    if (outline.length < 3) return undefined
    connectivity.set(fourCorners(outline, points), 4 * cell)
  }
  return { points, cells: [{ shape: 'quadrilateral', connectivity }], location }
}
