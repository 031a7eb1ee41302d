import { InputError } from '@subspan/core'
import { CellList, type Cells } from '../grid/cell-lists'
import { CELL } from '../grid/cell-types'
import { damaged, elementCount } from '../limits'
import { type Item, numbersIn } from './data-items'
import type { XdmfElement } from './document'

// "XDMF Model and Format", Topology. Its nodes are in VTK's order.

interface Shape {
  readonly name: RegExp
  /** In a mixed topology. */
  readonly code: number
  readonly cell: number
  /** Undefined where each cell says. */
  readonly nodes?: number
}

const [POLYVERTEX, POLYLINE] = [2, 4]
const SHAPES: readonly Shape[] = [
  { name: /^POLYVERTEX$/, code: 1, cell: POLYVERTEX },
  { name: /^POLYLINE$/, code: 2, cell: POLYLINE },
  { name: /^POLYGON$/, code: 3, cell: CELL.polygon },
  { name: /^TRIANGLE$/, code: 4, cell: CELL.triangle, nodes: 3 },
  { name: /^QUADRILATERAL$/, code: 5, cell: CELL.quadrilateral, nodes: 4 },
  { name: /^TETRAHEDRON$/, code: 6, cell: CELL.tetrahedron, nodes: 4 },
  { name: /^PYRAMID$/, code: 7, cell: CELL.pyramid, nodes: 5 },
  { name: /^WEDGE$/, code: 8, cell: CELL.wedge, nodes: 6 },
  { name: /^HEXAHEDRON$/, code: 9, cell: CELL.hexahedron, nodes: 8 },
  { name: /^POLYHEDRON$/, code: 16, cell: CELL.polyhedron },
  { name: /^EDGE_3$/, code: 34, cell: 21, nodes: 3 },
  { name: /^QUAD(RILATERAL)?_9$/, code: 35, cell: 28, nodes: 9 },
  { name: /^TRI(ANGLE)?_6$/, code: 36, cell: 22, nodes: 6 },
  { name: /^QUAD(RILATERAL)?_8$/, code: 37, cell: 23, nodes: 8 },
  { name: /^TET(RAHEDRON)?_10$/, code: 38, cell: 24, nodes: 10 },
  { name: /^PYRAMID_13$/, code: 39, cell: 27, nodes: 13 },
  { name: /^WEDGE_15$/, code: 40, cell: 26, nodes: 15 },
  { name: /^WEDGE_18$/, code: 41, cell: 32, nodes: 18 },
  { name: /^HEX(AHEDRON)?_20$/, code: 48, cell: 25, nodes: 20 },
  { name: /^HEX(AHEDRON)?_24$/, code: 49, cell: 33, nodes: 24 },
  { name: /^HEX(AHEDRON)?_27$/, code: 50, cell: 29, nodes: 27 },
]

/** The cells of an unstructured grid. */
export interface Topology {
  readonly count: number
  cells(): Cells
}

function shapeOf(kind: string | number): Shape {
  const shape = SHAPES.find(({ name, code }) => code === kind || name.test(`${kind}`))
  if (shape) return shape
  throw new InputError(`Cells of XDMF's type ${kind} are not read.`, {
    fix: 'Save the data from ParaView as .vtu or .pvd.',
  })
}

function cellType({ cell }: Shape, nodes: number): number {
  if (cell === POLYVERTEX && nodes === 1) return CELL.vertex
  return cell === POLYLINE && nodes === 2 ? CELL.line : cell
}

/** Cells that give their own lengths and, without `fixed`, their own types. */
function streamedCells(values: Float64Array, base: number, fixed?: Shape): Cells {
  const cells = new CellList()
  let at = 0
  function points(count = values[at++]): Float64Array {
    if (!(count > 0 && at + count <= values.length)) throw damaged('The cells are cut short.')
    at += count
    return values.subarray(at - count, at).map((point) => point - base)
  }
  while (at < values.length) {
    const shape = fixed ?? shapeOf(values[at++])
    if (shape.cell === CELL.polyhedron) {
      const faces: Float64Array[] = []
      for (let left = values[at++]; left > 0; left--) faces.push(points())
      cells.addPolyhedron(faces)
    } else {
      const corners = points(shape.nodes)
      cells.add(cellType(shape, corners.length), corners)
    }
  }
  return cells.finish()
}

/** @param item - Without it, the cells take the points in turn. */
export function topologyOf(
  element: XdmfElement,
  kind: string,
  points: number,
  item?: Item,
): Topology {
  const [announced] = numbersIn(element.get('NumberOfElements', 'Dimensions') ?? '')
  const base = Number(element.get('BaseOffset') ?? 0)
  const size = item ? elementCount(item.shape) : points
  const values = (): Float64Array => item?.read() ?? new Float64Array(size).map((_, k) => k + base)
  if (kind === 'MIXED' || kind === 'POLYHEDRON') {
    const fixed = kind === 'MIXED' ? undefined : shapeOf(kind)
    const cells = (): Cells => streamedCells(values(), base, fixed)
    // Some writers announce the length of the list in place of the number of cells.
    return { count: announced < size ? announced : cells().types.length, cells }
  }
  const shape = shapeOf(kind)
  const implied = item?.shape[1] ?? (announced ? size / announced : shape.code)
  const nodes = shape.nodes ?? (Number(element.get('NodesPerElement')) || implied)
  if (!Number.isInteger(size / nodes)) throw damaged(`${size} numbers make no cells of ${nodes}.`)
  return { count: size / nodes, cells: () => streamedCells(values(), base, { ...shape, nodes }) }
}
