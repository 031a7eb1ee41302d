import { InputError, type ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import type { Block, BlockField } from '../grid/blocks'
import { checkedGrid } from '../grid/cell-lists'
import { interleave } from '../grid/interleave'
import { structuredGrid } from '../grid/structured'
import { copyRegion, wholeBox } from '../hdf5/boxes'
import { allocate, damaged, elementCount } from '../limits'
import { cellsOf } from './elements'
import type { CgnsNode } from './node'

type Location = BlockField['location']

const LOCATIONS: Record<string, Location> = { Vertex: 'point', CellCenter: 'cell' }

export interface Zone {
  readonly node: CgnsNode
  /** Of its cells. */
  readonly dimension: number
  /** The number of points and of cells along each index; an unstructured zone has one index. */
  readonly sizes: Readonly<Record<Location, readonly number[]>>
}

export function zoneOf(node: CgnsNode, dimension: number): Zone {
  const sizes = [...node.numbers()]
  const indices = sizes.length / 3
  if (![1, 2, 3].includes(indices)) throw damaged(`The zone "${node.name}" has no size.`)
  const [point, cell] = [sizes.slice(0, indices), sizes.slice(indices, 2 * indices)]
  return { node, dimension, sizes: { point, cell } }
}

/** Undefined for a solution on faces, on edges or on some of the zone. */
export function locationOf(solution: CgnsNode): Location | undefined {
  if (solution.child('PointList') || solution.child('PointRange')) return undefined
  return LOCATIONS[solution.child('GridLocation')?.texts()[0] ?? 'Vertex']
}

/** The values of an array without the rind (ghost layers) that its parent declares. */
function coreValues(parent: CgnsNode, array: CgnsNode, sizes: readonly number[]): Float64Array {
  const rind = parent.all('Rind_t')[0]?.numbers() ?? []
  const before = sizes.map((_, axis) => rind[2 * axis] ?? 0)
  const stored = sizes.map((size, axis) => before[axis] + size + (rind[2 * axis + 1] ?? 0))
  const values = array.numbers()
  if (values.length !== elementCount(stored) || rind.some((layers) => layers < 0))
    throw damaged(`"${array.place}" has ${values.length} values, not ${stored.join(' x ')}.`)
  if (values.length === elementCount(sizes)) return values
  const box = sizes.map((size, axis) => [before[axis], before[axis] + size] as const).reverse()
  const core = { box, values: allocate(elementCount(sizes)) }
  copyRegion({ box: wholeBox(stored.reverse()), values }, core, box)
  return core.values
}

/** VelocityX, VelocityY and perhaps VelocityZ as Velocity, and likewise for other names. */
function vectorsOf(fields: readonly BlockField[]): BlockField[] {
  const byName = new Map(fields.map((field) => [field.name, field]))
  return fields.flatMap((field) => {
    const stem = /^(.*[^_])(_?)X$/.exec(field.name)
    if (!stem || byName.has(stem[1]) || !byName.has(`${stem[1]}${stem[2]}Y`)) return []
    const parts = [...'XYZ'].flatMap((axis) => byName.get(stem[1] + stem[2] + axis) ?? [])
    const read = (): Float64Array => interleave(parts.map((part) => part.read()))
    return { ...field, name: stem[1], components: parts.length, read }
  })
}

/** A name that an earlier solution has taken is given as `SOLUTION/NAME`. */
function fieldsOf(zone: Zone, solutions: readonly CgnsNode[]): BlockField[] {
  const fields: BlockField[] = []
  for (const solution of solutions) {
    const location = locationOf(solution)
    if (!location) continue
    const scalars = solution.all('DataArray_t').map((array) => ({
      name: array.name,
      type: array.array().type,
      location,
      components: 1,
      read: () => coreValues(solution, array, zone.sizes[location]),
    }))
    for (const field of [...scalars, ...vectorsOf(scalars)]) {
      const isTaken = fields.some((one) => one.name === field.name && one.location === location)
      fields.push(isTaken ? { ...field, name: `${solution.name}/${field.name}` } : field)
    }
  }
  return fields
}

function coordinatesOf({ node, sizes }: Zone, parent: CgnsNode): Float64Array[] {
  const [x, y, z, r, theta, phi] = ['X', 'Y', 'Z', 'R', 'Theta', 'Phi'].map((axis) => {
    const array = parent.child(`Coordinate${axis}`)
    return array && coreValues(parent, array, sizes.point)
  })
  const cartesian = [x, y, z].filter((axis) => axis !== undefined)
  if (r && theta && !phi && cartesian.length < 2) {
    const across = [Math.cos, Math.sin].map((turn) => r.map((radius, i) => radius * turn(theta[i])))
    return x ? [x, ...across] : y ? [across[1], y, across[0]] : [...across, ...cartesian]
  }
  const first = x ?? y
  if (first && !theta) return [x, y ?? r, z].map((axis) => axis ?? new Float64Array(first.length))
  throw new InputError(`The coordinates of "${node.name}" are neither Cartesian nor cylindrical.`, {
    fix: 'Export the mesh with CoordinateX, CoordinateY and CoordinateZ.',
  })
}

function isStructured({ node }: Zone): boolean {
  return node.need('ZoneType').texts()[0] === 'Structured'
}

/** A file may hold a solution alone. */
export function hasMesh(zone: Zone, coordinates: string): boolean {
  const hasCells = isStructured(zone) || zone.node.all('Elements_t').length > 0
  return hasCells && zone.node.child(coordinates) !== undefined
}

function gridOf(zone: Zone, coordinates: CgnsNode): ViewGrid {
  const { node, dimension, sizes } = zone
  const data = interleave(coordinatesOf(zone, coordinates), 3)
  const points = matrix(3, data.length / 3, data)
  if (isStructured(zone)) return structuredGrid(sizes.point, points)
  const counts = { point: sizes.point[0], cell: sizes.cell[0] }
  return checkedGrid({ ...cellsOf(node, dimension), points }, counts)
}

/** A zone at one time, with these solutions and the coordinates of this name. */
export function blockOf(zone: Zone, solutions: readonly CgnsNode[], coordinates: string): Block {
  const { node, sizes } = zone
  const parts = [node.child(coordinates), ...node.all('Elements_t')]
  return {
    name: node.name,
    counts: { point: elementCount(sizes.point), cell: elementCount(sizes.cell) },
    fields: fieldsOf(zone, solutions),
    grid: () => gridOf(zone, node.need(coordinates)),
    gridKey: parts.map((part) => part?.place ?? node.place).join(' '),
  }
}
