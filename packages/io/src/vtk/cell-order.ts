import type { ViewGrid } from '@subspan/core'

/** One cell's part of `values`, given where each part ends. */
function runOf(values: Int32Array, ends: Int32Array, cell: number): Int32Array {
  return values.subarray(ends[cell - 1] ?? 0, ends[cell])
}

function reorderRuns(
  values: Int32Array,
  ends: Int32Array,
  order: Int32Array,
): [Int32Array, Int32Array] {
  const moved = new Int32Array(values.length)
  let end = 0
  const movedEnds = order.map((cell) => {
    const run = runOf(values, ends, cell)
    moved.set(run, end)
    end += run.length
    return end
  })
  return [moved, movedEnds]
}

/**
 * A grid of polyhedra with its cells sorted by their number of points, without which meshio cannot
 * match cells to their data. Undefined if the grid needs no sorting.
 */
export function sortPolyhedra(grid: ViewGrid): { grid: ViewGrid; order: Int32Array } | undefined {
  if (!grid.faces || !grid.faceOffsets || grid.faceOffsets.includes(-1)) return undefined
  const sizes = grid.offsets.map((end, cell) => end - (grid.offsets[cell - 1] ?? 0))
  const order = sizes.map((_, cell) => cell).sort((a, b) => sizes[a] - sizes[b] || a - b)
  if (order.every((cell, k) => cell === k)) return undefined
  const [connectivity, offsets] = reorderRuns(grid.connectivity, grid.offsets, order)
  const [faces, faceOffsets] = reorderRuns(grid.faces, grid.faceOffsets, order)
  return { grid: { ...grid, connectivity, offsets, faces, faceOffsets }, order }
}
