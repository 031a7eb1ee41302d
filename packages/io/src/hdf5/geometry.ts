import { posix } from 'node:path'
import type { ArrayEntry, ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { pointCloud, structuredGrid } from '../grid/structured'
import { allocate, elementCount } from '../limits'

// HDF5 does not say which datasets are coordinates, so their names and shapes must.

const POINTS =
  /^(xyz?|x|coords?|coordinates|points|nodes|vertices|positions?|geometry|(cell_?)?cent(re|er)s)$/i
const AXIS = /^(coord(inate)?s?_?)?([xyz])(_?coord(inate)?s?)?$/i
const TOPOLOGY = /^(cells|connectivity|topology|elements|triangles|faces|ids?)$/i
const MESH_GROUP = /(^|\/)(mesh|geometry)\d*\//i

/** The points that a group of datasets gives. */
export interface Geometry {
  readonly count: number
  grid(): ViewGrid
}

export function isGeometryName(path: string): boolean {
  const name = posix.basename(path)
  return MESH_GROUP.test(path) || [POINTS, AXIS, TOPOLOGY].some((pattern) => pattern.test(name))
}

export function sizeOfArray({ shape }: ArrayEntry): number {
  return elementCount(shape)
}

function gridFrom(
  sizes: readonly number[],
  value: (point: number, axis: number) => number,
): ViewGrid {
  const data = allocate(3 * elementCount(sizes)).map((_, i) => value(Math.floor(i / 3), i % 3))
  const points = matrix(3, data.length / 3, data)
  const isBlock = sizes.length === 2 || sizes.length === 3
  return isBlock ? structuredGrid(sizes.toReversed(), points) : pointCloud(points)
}

/** Points without coordinates, at 0, 1, 2, ... */
export function countedGrid(count: number): ViewGrid {
  return gridFrom([count], (point, axis) => (axis === 0 ? point : 0))
}

/** One array with x, y and perhaps z along its last or its first axis. */
function fromPoints(array: ArrayEntry): Geometry | undefined {
  const { shape } = array
  const isLast = [2, 3].includes(shape[shape.length - 1])
  if (shape.length < 2 || !(isLast || [2, 3].includes(shape[0]))) return undefined
  const sizes = isLast ? shape.slice(0, -1) : shape.slice(1)
  const count = elementCount(sizes)
  const axes = sizeOfArray(array) / count
  function grid(): ViewGrid {
    const values = array.read()
    return gridFrom(sizes, (point, axis) =>
      axis < axes ? values[isLast ? point * axes + axis : axis * count + point] : 0,
    )
  }
  return { count, grid }
}

/** An array for each coordinate, with a value for every point. */
function fromColumns(arrays: readonly ArrayEntry[]): Geometry | undefined {
  const count = sizeOfArray(arrays[0])
  if (arrays.some((array) => sizeOfArray(array) !== count)) return undefined
  // A matrix named x with no y beside it is more likely to hold states.
  if (arrays.length === 1 && !arrays[0].shape.includes(count)) return undefined
  function grid(): ViewGrid {
    const columns = arrays.map((array) => array.read())
    return gridFrom(arrays[0].shape, (point, axis) => columns[axis]?.[point] ?? 0)
  }
  return { count, grid }
}

/** The axes of a field of this shape. Where their lengths do not tell, x is taken to run fastest. */
function fromAxes(arrays: readonly ArrayEntry[], shape: readonly number[]): Geometry | undefined {
  const lengths = arrays.map(sizeOfArray)
  const sizes = shape.slice(0, arrays.length)
  const isReversed = `${lengths.toReversed()}` === `${sizes}`
  if (!isReversed && `${lengths}` !== `${sizes}`) return undefined
  const strides = lengths.map((_, axis) =>
    elementCount(isReversed ? lengths.slice(0, axis) : lengths.slice(axis + 1)),
  )
  function grid(): ViewGrid {
    const axes = arrays.map((array) => array.read())
    return gridFrom(
      sizes,
      (point, axis) => axes[axis]?.[Math.floor(point / strides[axis]) % lengths[axis]] ?? 0,
    )
  }
  return { count: elementCount(sizes), grid }
}

/** How many values each point has in a field of this shape; undefined if it lies elsewhere. */
export function componentsOn({ count }: Geometry, shape: readonly number[]): number | undefined {
  const components = elementCount(shape) / count
  const fits =
    components === 1 || (components <= 9 && shape.length > 1 && shape.at(-1) === components)
  return fits ? components : undefined
}

function axisKey({ name }: ArrayEntry): string {
  return `${posix.dirname(name)} ${AXIS.exec(posix.basename(name))?.[3].toLowerCase()}`
}

/** The coordinates among `arrays` on which a field of this shape lies. */
export function findGeometry(
  arrays: readonly ArrayEntry[],
  shape: readonly number[],
): Geometry | undefined {
  const byAxis = new Map(arrays.map((array) => [axisKey(array), array]))
  const candidates = arrays.flatMap((array) => {
    const name = posix.basename(array.name)
    const axes =
      axisKey(array) === `${posix.dirname(array.name)} x`
        ? [...'xyz'].flatMap((axis) => byAxis.get(`${posix.dirname(array.name)} ${axis}`) ?? [])
        : []
    const points = POINTS.test(name) && axes.length < 2 ? fromPoints(array) : undefined
    return [points, ...(axes.length > 0 ? [fromColumns(axes), fromAxes(axes, shape)] : [])]
  })
  const fitting = candidates.filter((one) => one && componentsOn(one, shape))
  // Axes of equal length fit as columns too, with each row for a vector: the most points fit best.
  return fitting.sort((a, b) => (b?.count ?? 0) - (a?.count ?? 0))[0]
}
