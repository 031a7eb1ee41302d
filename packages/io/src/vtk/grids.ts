import type { Geometry, Mesh, MeshBlock, MeshShape, ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'

type Cells = Pick<MeshBlock, 'shape' | 'pointsPerCell' | 'connectivity'>
/** VTK's type number, and which of the cell's points it takes, in its order. */
type VtkCell = readonly [type: number, points: readonly number[]]

const first = (count: number): number[] => [...Array(count).keys()]

const LINEAR: Record<MeshShape, VtkCell> = {
  point: [1, first(1)],
  line: [3, first(2)],
  triangle: [5, first(3)],
  quadrilateral: [9, first(4)],
  tetrahedron: [10, first(4)],
  hexahedron: [12, first(8)],
  prism: [13, [0, 2, 1, 3, 5, 4]],
  pyramid: [14, first(5)],
}

/** Other cells of higher order are drawn by their corners. */
const QUADRATIC: Record<string, VtkCell> = {
  line3: [21, first(3)],
  triangle6: [22, first(6)],
  quadrilateral8: [23, first(8)],
  quadrilateral9: [28, first(9)],
  tetrahedron10: [24, [...first(8), 9, 8]],
}

function cellsOf(blocks: readonly Cells[]): Omit<ViewGrid, 'points'> {
  const points: number[] = []
  const offsets: number[] = []
  const types: number[] = []
  for (const { shape, pointsPerCell, connectivity } of blocks) {
    const [type, order] = QUADRATIC[shape + pointsPerCell] ?? LINEAR[shape]
    for (let start = 0; start < connectivity.length; start += pointsPerCell) {
      for (const k of order) points.push(connectivity[start + k])
      offsets.push(points.length)
      types.push(type)
    }
  }
  return {
    connectivity: Int32Array.from(points),
    offsets: Int32Array.from(offsets),
    types: Int32Array.from(types),
  }
}

/** The blocks that fill the domain, without its boundaries. */
export function domainBlocks({ blocks }: Mesh): MeshBlock[] {
  const dimension = blocks.reduce((highest, block) => Math.max(highest, block.dimension), 0)
  return blocks.filter((block) => block.dimension === dimension)
}

export function meshGrid(mesh: Mesh): ViewGrid {
  return { points: mesh.points, ...cellsOf(domainBlocks(mesh)) }
}

export function geometryGrid({ points, cells }: Geometry): ViewGrid {
  const padded = matrix(3, points.cols)
  for (let j = 0; j < points.cols; j++) {
    for (let i = 0; i < points.rows; i++) padded.data[i + 3 * j] = points.data[i + points.rows * j]
  }
  const blocks = cells.map((block) => ({ ...block, pointsPerCell: LINEAR[block.shape][1].length }))
  return { points: padded, ...cellsOf(blocks) }
}
