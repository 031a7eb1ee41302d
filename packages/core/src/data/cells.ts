import type { ViewGrid } from './contents'

/** VTK's numbers for the shapes of cells, which `ViewGrid` uses. */
export const CELL = {
  vertex: 1,
  line: 3,
  triangle: 5,
  polygon: 7,
  pixel: 8,
  quadrilateral: 9,
  tetrahedron: 10,
  voxel: 11,
  hexahedron: 12,
  wedge: 13,
  pyramid: 14,
  polyhedron: 42,
} as const

type Faces = readonly (readonly number[])[]

const TETRAHEDRON: Faces = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [2, 0, 3],
]
const HEXAHEDRON: Faces = [
  [0, 3, 2, 1],
  [4, 5, 6, 7],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [3, 0, 4, 7],
]
const WEDGE: Faces = [
  [0, 1, 2],
  [3, 5, 4],
  [0, 3, 4, 1],
  [1, 4, 5, 2],
  [2, 5, 3, 0],
]
const PYRAMID: Faces = [
  [0, 3, 2, 1],
  [0, 1, 4],
  [1, 2, 4],
  [2, 3, 4],
  [3, 0, 4],
]
const VOXEL: Faces = HEXAHEDRON.map((face) => face.map((k) => [0, 1, 3, 2, 4, 5, 7, 6][k]))

/** By VTK's type. Cells of higher order are taken by their corners. */
function byType<T>(
  groups: readonly (readonly [types: readonly number[], value: T])[],
): Map<number, T> {
  return new Map(
    groups.flatMap(([types, value]) => types.map((type): [number, T] => [type, value])),
  )
}

const SOLIDS = byType<Faces>([
  [[CELL.tetrahedron, 24, 71], TETRAHEDRON],
  [[CELL.voxel], VOXEL],
  [[CELL.hexahedron, 25, 29, 72], HEXAHEDRON],
  [[CELL.wedge, 26, 32, 73], WEDGE],
  [[CELL.pyramid, 27], PYRAMID],
])

const OUTLINES = byType<readonly number[]>([
  [
    [CELL.line, 21, 68],
    [0, 1],
  ],
  [
    [CELL.triangle, 22, 69],
    [0, 1, 2],
  ],
  [[CELL.pixel], [0, 1, 3, 2]],
  [
    [CELL.quadrilateral, 23, 28, 70],
    [0, 1, 2, 3],
  ],
])

/** The numbers of a cell's points. It shares the grid's memory. */
export function pointsOfCell({ connectivity, offsets }: ViewGrid, cell: number): Int32Array {
  return connectivity.subarray(offsets[cell - 1] ?? 0, offsets[cell])
}

/** The corners of a line or a flat cell, in order; undefined for any other. */
export function outlineOf(grid: ViewGrid, cell: number): number[] | undefined {
  const own = pointsOfCell(grid, cell)
  if (grid.types[cell] === CELL.polygon) return [...own]
  return OUTLINES.get(grid.types[cell])?.map((k) => own[k])
}

/** The faces of a solid cell, each as its corners in order; undefined for any other. */
export function facesOf(grid: ViewGrid, cell: number): number[][] | undefined {
  const { types, faces, faceOffsets } = grid
  const own = pointsOfCell(grid, cell)
  if (types[cell] !== CELL.polyhedron || !faces || !faceOffsets)
    return SOLIDS.get(types[cell])?.map((face) => face.map((k) => own[k]))
  let before = cell - 1
  while (faceOffsets[before] < 0) before--
  const found: number[][] = []
  for (let at = (faceOffsets[before] ?? 0) + 1; at < faceOffsets[cell]; at += faces[at] + 1)
    found.push([...faces.subarray(at + 1, at + 1 + faces[at])])
  return found
}
