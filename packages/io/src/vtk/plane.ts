import { type FieldLayout, facesOf, type Geometry, outlineOf, type ViewGrid } from '@subspan/core'
import { type Matrix, selectRows } from '@subspan/linalg'

/** The axis across a mesh that is flat or one cell thick, and the lower of its levels. */
function thinAxis({ cols, data }: Matrix): { axis: number; level: number } | undefined {
  for (const axis of [2, 1, 0]) {
    const levels = new Set<number>()
    for (let j = 0; j < cols && levels.size <= 2; j++) levels.add(data[axis + 3 * j])
    if (levels.size <= 2) return { axis, level: Math.min(...levels) }
  }
  return undefined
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

  const connectivity = new Int32Array(4 * grid.types.length)
  for (const cell of grid.types.keys()) {
    const outline =
      outlineOf(grid, cell) ?? facesOf(grid, cell)?.find((face) => face.every(inPlane))
    if (!outline || outline.length < 3) return undefined
    connectivity.set(fourCorners(outline, points), 4 * cell)
  }
  return { points, cells: [{ shape: 'quadrilateral', connectivity }], location }
}
