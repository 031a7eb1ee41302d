import { type Matrix, matrix } from '@subspan/linalg'
import { CellList, type Cells, runsOf } from '../grid/cell-lists'
import { CELL } from '../grid/cell-types'
import { damaged } from '../limits'

/** The lists of polygonal data in the order in which VTK numbers their cells, with their dimension. */
export const POLY_LISTS = { Verts: 0, Lines: 1, Polys: 2, Strips: 2 } as const
export type PolyList = keyof typeof POLY_LISTS
export const POLY_ORDER = Object.keys(POLY_LISTS) as PolyList[]

const [POLY_VERTEX, POLY_LINE, TRIANGLE_STRIP] = [2, 4, 6]

/** VTK's types of cells by dimension. All others are solids. */
const FLAT_TYPES = [
  [0, 1, 2],
  [3, 4, 21, 35, 51, 60, 68, 75],
  [5, 6, 7, 8, 9, 22, 23, 28, 30, 34, 36, 52, 53, 54, 61, 62, 63, 69, 70, 76, 77],
]

/** The highest dimension among cells of these types; -1 for no cells. */
export function dimensionOfTypes(types: Float64Array): number {
  const dimensions = [...new Set(types)].map((type) => {
    const flat = FLAT_TYPES.findIndex((known) => known.includes(type))
    return flat < 0 ? 3 : flat
  })
  return dimensions.reduce((most, dimension) => Math.max(most, dimension), -1)
}

export function dimensionOfPolyData(countOf: (list: PolyList) => number): number {
  return Math.max(...POLY_ORDER.map((list) => (countOf(list) > 0 ? POLY_LISTS[list] : -1)))
}

/** The points of cells or faces in a row, and where each ends. */
export interface PointLists {
  readonly connectivity: Float64Array
  readonly ends: Float64Array
}

/** The lists of a stream in which each follows its length. */
export function withoutLengths(stream: Float64Array): PointLists {
  const connectivity = new Float64Array(stream.length)
  const ends: number[] = []
  let end = 0
  for (let at = 0; at < stream.length; ) {
    const length = stream[at++]
    if (!(Number.isInteger(length) && length >= 0 && at + length <= stream.length))
      throw damaged(`A cell of ${length} points does not fit in its list.`)
    for (let left = length; left > 0; left--) connectivity[end++] = stream[at++]
    ends.push(end)
  }
  return { connectivity: connectivity.subarray(0, end), ends: Float64Array.from(ends) }
}

function polyType(list: PolyList, points: number): number {
  if (list === 'Verts') return points === 1 ? CELL.vertex : POLY_VERTEX
  if (list === 'Lines') return points === 2 ? CELL.line : POLY_LINE
  if (list === 'Strips') return TRIANGLE_STRIP
  return points === 3 ? CELL.triangle : points === 4 ? CELL.quadrilateral : CELL.polygon
}

export function polyCells(cellsOf: (list: PolyList) => PointLists): Cells {
  const cells = new CellList()
  for (const list of POLY_ORDER) {
    const { connectivity, ends } = cellsOf(list)
    for (const points of runsOf(connectivity, ends))
      cells.add(polyType(list, points.length), points)
  }
  return cells.finish()
}

/** The faces in a polyhedron's stream: their number, then each after its length. */
export function facesInStream(stream: Float64Array): Float64Array[] {
  const { connectivity, ends } = withoutLengths(stream.subarray(1))
  return [...runsOf(connectivity, ends)]
}

/** @param facesOf - The faces of a polyhedron, if its list of points is not their stream. */
export function typedCells(
  { connectivity, ends }: PointLists,
  types: Float64Array,
  facesOf?: (cell: number) => Float64Array[],
): Cells {
  if (ends.length !== types.length)
    throw damaged(`There are ${types.length} types for ${ends.length} cells.`)
  if (!types.includes(CELL.polyhedron)) {
    return {
      connectivity: new Int32Array(connectivity.subarray(0, ends.at(-1) ?? 0)),
      offsets: new Int32Array(ends),
      types: new Int32Array(types),
    }
  }
  const cells = new CellList()
  let cell = 0
  for (const points of runsOf(connectivity, ends)) {
    if (types[cell] !== CELL.polyhedron) cells.add(types[cell], points)
    else if (facesOf) cells.addPolyhedron(facesOf(cell), points)
    else cells.addPolyhedron(facesInStream(points))
    cell++
  }
  return cells.finish()
}

export function pointsFrom(coordinates: Float64Array, count: number): Matrix {
  if (coordinates.length === 3 * count) return matrix(3, count, coordinates)
  throw damaged(`There are ${coordinates.length} coordinates for ${count} points.`)
}
