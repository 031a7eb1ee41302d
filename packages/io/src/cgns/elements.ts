import { InputError } from '@subspan/core'
import { CellList, type Cells } from '../grid/cell-lists'
import { CELL } from '../grid/cell-types'
import { damaged } from '../limits'
import type { CgnsNode } from './node'

// "CGNS Standard Interface Data Structures", sections 3.3 and 7.3.

const [MIXED, NGON, NFACE] = [20, 22, 23]

/** The corners come first among an element's nodes, in VTK's order. The other nodes are left out. */
// biome-ignore format: a table
const FAMILIES = [
  { cell: CELL.vertex, dimension: 0, corners: 1, nodes: { 2: 1 } },
  { cell: CELL.line, dimension: 1, corners: 2, nodes: { 3: 2, 4: 3, 24: 4, 40: 5 } },
  { cell: CELL.triangle, dimension: 2, corners: 3, nodes: { 5: 3, 6: 6, 25: 9, 26: 10, 41: 12, 42: 15 } },
  { cell: CELL.quadrilateral, dimension: 2, corners: 4, nodes: { 7: 4, 8: 8, 9: 9, 27: 12, 28: 16, 43: 16, 44: 25 } },
  { cell: CELL.tetrahedron, dimension: 3, corners: 4, nodes: { 10: 4, 11: 10, 29: 16, 30: 20, 45: 22, 46: 34, 47: 35 } },
  { cell: CELL.pyramid, dimension: 3, corners: 5, nodes: { 12: 5, 13: 14, 21: 13, 31: 21, 32: 29, 33: 30, 48: 29, 49: 50, 50: 55 } },
  { cell: CELL.wedge, dimension: 3, corners: 6, nodes: { 14: 6, 15: 15, 16: 18, 34: 24, 35: 38, 36: 40, 51: 33, 52: 66, 53: 75 } },
  { cell: CELL.hexahedron, dimension: 3, corners: 8, nodes: { 17: 8, 18: 20, 19: 27, 37: 32, 38: 56, 39: 64, 54: 44, 55: 98, 56: 125 } },
]
const SHAPES = new Map(
  FAMILIES.flatMap((family) =>
    Object.entries(family.nodes).map(([type, nodes]) => [Number(type), { ...family, nodes }]),
  ),
)

interface Section {
  readonly node: CgnsNode
  readonly type: number
  /** The number of its first element. */
  readonly first: number
  readonly count: number
}

function shapeOf(type: number): {
  cell: number
  dimension: number
  corners: number
  nodes: number
} {
  const shape = SHAPES.get(type)
  if (shape) return shape
  throw new InputError(`Elements of CGNS's type ${type} are not read.`, {
    fix: 'Export the mesh with standard elements.',
  })
}

function sectionOf(node: CgnsNode): Section {
  const [first, last] = node.need('ElementRange').numbers()
  return { node, type: node.numbers()[0], first, count: last + 1 - first }
}

/** The type of each element, and its nodes or faces, which count from 1. */
function* elementsOf({ node, type, count }: Section): Generator<[number, Float64Array]> {
  const values = node.need('ElementConnectivity').numbers()
  // Since version 3.4 the lengths of polygons are here, and no longer before each.
  const starts = node.child('ElementStartOffset')?.numbers()
  for (let k = 0, at = 0; k < count; k++) {
    const own = type === MIXED ? values[at++] : type
    const isPoly = own === NGON || own === NFACE
    const length = !isPoly ? shapeOf(own).nodes : starts ? starts[k + 1] - at : values[at++]
    if (!(length > 0 && at + length <= values.length))
      throw damaged(`"${node.name}" does not hold its ${count} elements.`)
    yield [own, values.subarray(at, at + length)]
    at += length
  }
}

const fromZero = (nodes: Float64Array): Float64Array => nodes.map((node) => node - 1)

/** The faces of each cell, from the two cells of each face. A face points away from the first. */
function facesByParents(polygons: readonly Section[]): number[][] {
  const cells = new Map<number, number[]>()
  for (const { node, first, count } of polygons) {
    for (const [k, cell] of node.need('ParentElements').numbers().entries()) {
      const faces = cells.get(cell) ?? []
      faces.push(k < count ? first + k : count - first - k)
      if (cell > 0) cells.set(cell, faces)
    }
  }
  return [...cells].sort(([a], [b]) => a - b).map(([, faces]) => faces)
}

function faceLookup(polygons: readonly Section[]): (face: number) => Float64Array {
  const faces = new Map<number, Float64Array>()
  for (const section of polygons) {
    let number = section.first
    for (const [, nodes] of elementsOf(section)) faces.set(number++, nodes)
  }
  return (face) => {
    const nodes = faces.get(Math.abs(face))
    if (!nodes) throw damaged(`A cell has the face ${Math.abs(face)}, which there is not.`)
    return face > 0 ? fromZero(nodes) : fromZero(nodes).reverse()
  }
}

/** The elements of an unstructured zone that have its full dimension, by their numbers. */
export function cellsOf(zone: CgnsNode, dimension: number): Cells {
  const sections = zone
    .all('Elements_t')
    .map(sectionOf)
    .sort((a, b) => a.first - b.first)
  const polygons = dimension === 3 ? sections.filter(({ type }) => type === NGON) : []
  const faceAt = faceLookup(polygons)
  const cells = new CellList()
  for (const section of sections.filter((one) => !polygons.includes(one))) {
    for (const [type, items] of elementsOf(section)) {
      if (type === NFACE) cells.addPolyhedron(Array.from(items, faceAt))
      else if (type === NGON) cells.add(CELL.polygon, fromZero(items))
      else if (shapeOf(type).dimension === dimension)
        cells.add(shapeOf(type).cell, fromZero(items.subarray(0, shapeOf(type).corners)))
    }
  }
  const listed = cells.finish()
  if (listed.types.length > 0) return listed
  for (const faces of facesByParents(polygons)) cells.addPolyhedron(faces.map(faceAt))
  return cells.finish()
}
