import { type CellList, runningTotals, runsOf } from '../grid/cell-lists'
import { CELL } from '../grid/cell-types'
import { elementCount } from '../limits'
import { countOf, type Deferred, type Records } from './records'

/** The elements of one type in a part. */
export interface Elements {
  /** As the file names it, such as `tria3` or `g_hexa8`. */
  readonly type: string
  readonly count: number
  readonly dimension: number
  addTo(cells: CellList): void
}

/** The dimension, VTK's type, and the nodes in VTK's order where that differs. */
type Shape = readonly [dimension: number, type: number, order?: readonly number[]]

const SHAPES = new Map<string, Shape>([
  ['point', [0, CELL.vertex]],
  ['bar2', [1, CELL.line]],
  ['bar3', [1, 21, [0, 2, 1]]],
  ['tria3', [2, CELL.triangle]],
  ['tria6', [2, 22]],
  ['quad4', [2, CELL.quadrilateral]],
  ['quad8', [2, 23]],
  ['nsided', [2, CELL.polygon]],
  ['tetra4', [3, CELL.tetrahedron]],
  ['tetra10', [3, 24]],
  ['pyramid5', [3, CELL.pyramid]],
  ['pyramid13', [3, 27]],
  ['penta6', [3, CELL.wedge, [0, 2, 1, 3, 5, 4]]],
  ['penta15', [3, 26, [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]]],
  ['hexa8', [3, CELL.hexahedron]],
  ['hexa20', [3, 25]],
  ['nfaced', [3, CELL.polyhedron]],
])

function sum(counts: Deferred): number {
  return elementCount([counts().reduce((total, count) => total + count, 0)])
}

/** The file counts nodes from 1. */
function fromZero(nodes: Deferred): Float64Array {
  return nodes().map((node) => node - 1)
}

function polygons(sizes: Deferred, nodes: Deferred): Iterable<Float64Array> {
  return runsOf(fromZero(nodes), runningTotals(sizes()))
}

function passPolygons(records: Records, count: number): [sizes: Deferred, nodes: Deferred] {
  const sizes = records.defer('int32', count)
  return [sizes, records.defer('int32', sum(sizes))]
}

function passPolyhedra(records: Records, count: number): Elements['addTo'] {
  const faceCounts = records.defer('int32', count)
  const stored = passPolygons(records, sum(faceCounts))
  return (cells) => {
    const faces = [...polygons(...stored)]
    const ends = runningTotals(faceCounts())
    for (const [k, end] of ends.entries()) cells.addPolyhedron(faces.slice(ends[k - 1] ?? 0, end))
  }
}

function passConnectivity(
  records: Records,
  name: string,
  [, type, order]: Shape,
  count: number,
): Elements['addTo'] {
  if (name === 'nfaced') return passPolyhedra(records, count)
  if (name === 'nsided') {
    const stored = passPolygons(records, count)
    return (cells) => {
      for (const polygon of polygons(...stored)) cells.add(type, polygon)
    }
  }
  const width = Number(/\d+$/.exec(name)?.[0] ?? 1)
  const stored = records.defer('int32', count * width)
  return (cells) => {
    const nodes = fromZero(stored)
    for (let at = 0; at < nodes.length; at += width)
      cells.add(type, order?.map((k) => nodes[at + k]) ?? nodes.subarray(at, at + width))
  }
}

/** Passes the elements that follow the keyword `type`; undefined if that is no type of element. */
export function passElements(
  records: Records,
  type: string,
  hasIds: boolean,
): Elements | undefined {
  const name = type.replace(/^g_/, '')
  const shape = SHAPES.get(name)
  if (!shape) return undefined
  const count = countOf(records)
  if (hasIds) records.defer('int32', count)
  return { type, count, dimension: shape[0], addTo: passConnectivity(records, name, shape, count) }
}
