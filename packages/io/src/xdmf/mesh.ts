import { InputError } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import type { Block } from '../grid/blocks'
import { checkedGrid } from '../grid/cell-lists'
import { interleave } from '../grid/interleave'
import { rectilinearGrid, structuredGrid } from '../grid/structured'
import { allocate, damaged, elementCount } from '../limits'
import { type DataItems, type Item, numbersIn } from './data-items'
import type { XdmfElement } from './document'
import { topologyOf } from './topology'

export type Mesh = Pick<Block, 'counts' | 'grid' | 'gridKey'>

/** An item holds the coordinates of each point together (XYZ), or each holds one of them (X_Y_Z). */
function listedPoints(kind: string, items: readonly Item[]): { count: number; read(): Matrix } {
  if (!/^X(YZ?|_Y(_Z)?)?$/.test(kind)) {
    throw new InputError(`A geometry of XDMF's type ${kind} is not read with this topology.`, {
      fix: 'Save the data from ParaView as .vtu or .pvd.',
    })
  }
  const width = kind.includes('_') ? 1 : kind.length
  const count = elementCount([elementCount(items[0].shape) / width])
  function read(): Matrix {
    if (width === 1)
      return matrix(
        3,
        count,
        interleave(
          items.slice(0, 3).map((one) => one.read()),
          3,
        ),
      )
    const values = items[0].read()
    const spaced = (_: number, i: number): number => (i % 3 < 2 ? values[i - Math.floor(i / 3)] : 0)
    return matrix(3, count, width === 3 ? values : allocate(3 * count).map(spaced))
  }
  return { count, read }
}

/** Origins and spacings come slowest first, as sizes do: z, y, x. */
function evenAxes(sizes: readonly number[], items: readonly Item[]): Float64Array[] {
  if (items.length < 2) throw damaged('A geometry lacks its origin or its spacing.')
  const [origin, spacing] = items.map((item) => item.read().reverse())
  return sizes.map((size, axis) =>
    allocate(size).map((_, i) => (origin[axis] ?? 0) + i * (spacing[axis] ?? 0)),
  )
}

function structuredMesh(topology: XdmfElement, kind: string, items: readonly Item[]): Mesh {
  const sizes = numbersIn(topology.get('Dimensions', 'NumberOfElements') ?? '').reverse()
  if (sizes.length < 1 || sizes.length > 3) throw damaged('A structured grid has no Dimensions.')
  const point = elementCount(sizes)
  const mismatch = (): Error => damaged(`The geometry is not of ${sizes.join(' x ')} points.`)
  return {
    counts: { point, cell: elementCount(sizes.map((size) => (size > 1 ? size - 1 : size))) },
    grid() {
      if (!/^(ORIGIN|VX)/.test(kind)) {
        const points = listedPoints(kind, items).read()
        if (points.cols !== point) throw mismatch()
        return structuredGrid(sizes, points)
      }
      const axes = kind.startsWith('VX') ? items.map((one) => one.read()) : evenAxes(sizes, items)
      if (elementCount(axes.map(({ length }) => length)) !== point) throw mismatch()
      return rectilinearGrid(axes[0], axes[1], axes[2])
    },
  }
}

/** The points and cells of a uniform grid. */
export function meshOf(grid: XdmfElement, dataItems: DataItems): Mesh {
  const [topology, geometry] = [grid.need('Topology'), grid.need('Geometry')]
  const [cellItems, pointItems] = [topology, geometry].map((element) =>
    element.all('DataItem').map((one) => dataItems.of(one)),
  )
  if (pointItems.length === 0) throw damaged('A geometry has no <DataItem>.')
  const cellKind = topology.keyword('TopologyType', 'Type') ?? ''
  const pointKind = geometry.keyword('GeometryType', 'Type') ?? 'XYZ'
  const keys = [...cellItems, ...pointItems].map(({ key }) => key)
  const gridKey = [
    cellKind,
    topology.get('Dimensions', 'NumberOfElements'),
    pointKind,
    ...keys,
  ].join(' ')
  if (cellKind.endsWith('MESH'))
    return { ...structuredMesh(topology, pointKind, pointItems), gridKey }

  const points = listedPoints(pointKind, pointItems)
  const { count, cells } = topologyOf(topology, cellKind, points.count, cellItems[0])
  const counts = { point: points.count, cell: count }
  return { counts, gridKey, grid: () => checkedGrid({ ...cells(), points: points.read() }, counts) }
}
