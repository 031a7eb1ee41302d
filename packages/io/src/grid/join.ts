import type { ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { mapFacePoints } from './cell-lists'

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0]
  const joined = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0))
  let next = 0
  for (const part of parts) {
    joined.set(part, next)
    next += part.length
  }
  return joined
}

/** One grid from several, whose points and cells are numbered on. Shared points are not merged. */
export function joinGrids(grids: readonly ViewGrid[]): ViewGrid {
  if (grids.length === 1) return grids[0]
  const total = (count: (grid: ViewGrid) => number): number =>
    grids.reduce((sum, grid) => sum + count(grid), 0)
  const connectivity = new Int32Array(total((grid) => grid.connectivity.length))
  const offsets = new Int32Array(total((grid) => grid.types.length))
  const types = new Int32Array(offsets.length)
  const faces = new Int32Array(total((grid) => grid.faces?.length ?? 0))
  const faceOffsets = new Int32Array(offsets.length).fill(-1)
  const before = { points: 0, corners: 0, cells: 0, faces: 0 }
  for (const grid of grids) {
    connectivity.set(
      grid.connectivity.map((point) => point + before.points),
      before.corners,
    )
    offsets.set(
      grid.offsets.map((end) => end + before.corners),
      before.cells,
    )
    types.set(grid.types, before.cells)
    if (grid.faces && grid.faceOffsets) {
      faces.set(
        mapFacePoints(grid.faces, (point) => point + before.points),
        before.faces,
      )
      faceOffsets.set(
        grid.faceOffsets.map((end) => (end < 0 ? end : end + before.faces)),
        before.cells,
      )
      before.faces += grid.faces.length
    }
    before.points += grid.points.cols
    before.corners += grid.connectivity.length
    before.cells += grid.types.length
  }
  const points = matrix(3, before.points, concatenate(grids.map((grid) => grid.points.data)))
  return { points, connectivity, offsets, types, ...(faces.length > 0 && { faces, faceOffsets }) }
}
