import type { ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { pointCloud, structuredGrid } from '../grid/structured'
import { allocate, elementCount } from '../limits'
import { lastName, textOf, type Variable } from './variable'

// "CF Metadata Conventions", chapters 4 and 5.

const TIME_NAME = /^(t|x?times?|time_?(\d+|counter|steps?|index)|\w+_time)$/i
const AXIS_NAMES = [
  /^(x|x?lon|x?long|longitude|nav_lon|grid_longitude|projection_x_coordinate)$/i,
  /^(y|x?lat|latitude|nav_lat|grid_latitude|projection_y_coordinate)$/i,
  /^(z|lev|level|depth|height|altitude)$/i,
]
const PLAIN_NAME = /^(x|y|z|lon|lat|longitude|latitude)$/i
const AXIS_UNITS = [/^degrees?_?e(ast)?$/i, /^degrees?_?n(orth)?$/i]
/** Attributes that name the variables which say where another's values lie. */
const REFERENCES = ['coordinates', 'bounds', 'climatology']

/** The axes of a field that lie in space. */
export interface Space {
  readonly dimensions: readonly string[]
  readonly sizes: readonly number[]
  /** Its x, y and z, as far as the file gives them. */
  readonly coordinates: readonly (Variable | undefined)[]
}

export function isTimeName(name: string): boolean {
  return TIME_NAME.test(lastName(name))
}

export function isTime(variable: Variable): boolean {
  return (
    isTimeName(variable.entry.name) ||
    /^t$/i.test(textOf(variable, 'axis')) ||
    textOf(variable, 'standard_name') === 'time' ||
    /^\w+ since /i.test(textOf(variable, 'units'))
  )
}

/** 0, 1 or 2 for x, y or z; -1 if it does not say. */
function axisOf(variable: Variable): number {
  const names = ['axis', 'standard_name'].map((attribute) => textOf(variable, attribute))
  for (const name of [...names, lastName(variable.entry.name)]) {
    const axis = AXIS_NAMES.findIndex((pattern) => pattern.test(name))
    if (axis >= 0) return axis
  }
  return AXIS_UNITS.findIndex((pattern) => pattern.test(textOf(variable, 'units')))
}

/** A coordinate variable has the name of its one dimension. */
export function isAxis({ entry, dimensions }: Variable): boolean {
  return dimensions.length === 1 && dimensions[0] === entry.name
}

export function namedIn(variable: Variable, attribute: string): string[] {
  return textOf(variable, attribute).split(/\s+/).map(lastName)
}

/** The variables that are coordinates or their bounds. */
export function coordinatesAmong(variables: readonly Variable[]): Set<Variable> {
  const named = new Set(variables.flatMap((one) => REFERENCES.flatMap((key) => namedIn(one, key))))
  return new Set(
    variables.filter((variable) => {
      const name = lastName(variable.entry.name)
      return isAxis(variable) || named.has(name) || /_(bnds|bounds)$/.test(name)
    }),
  )
}

/** Where the values of `field` lie, given the indices of its axes that are not time. */
export function spaceOf(field: Variable, axes: number[], variables: readonly Variable[]): Space {
  const dimensions = axes.map((axis) => field.dimensions[axis])
  const sizes = axes.map((axis) => field.entry.shape[axis])
  const fitting = variables.filter(
    (one) =>
      one.dimensions.length > 0 &&
      one.dimensions.every(
        (name, axis) => name && sizes[dimensions.indexOf(name)] === one.entry.shape[axis],
      ),
  )
  const named = namedIn(field, 'coordinates')
  const auxiliary = fitting.filter((one) => named.includes(lastName(one.entry.name)))
  // The fastest axis comes first, to be x if nothing else is.
  const own = dimensions
    .toReversed()
    .flatMap((name) => fitting.filter((one) => isAxis(one) && one.entry.name === name))
  // Undeclared coordinates count only by the plainest names: a `depth` may be that of the sea bed.
  const plain = fitting.filter(({ entry }) => PLAIN_NAME.test(lastName(entry.name)))
  const coordinates = [0, 1, 2].map((axis) =>
    [...own, ...auxiliary, ...plain].find((one) => axisOf(one) === axis),
  )
  const spanned = new Set(coordinates.flatMap((one) => one?.dimensions ?? []))
  const others = own.filter(({ entry }) => !spanned.has(entry.name))
  return { dimensions, sizes, coordinates: coordinates.map((one) => one ?? others.shift()) }
}

/** Sets one coordinate of every point, from an array over some of the axes of the space. */
function spread(
  points: Float64Array,
  { sizes }: Space,
  axes: readonly number[],
  values: ArrayLike<number>,
): void {
  const strides = axes.map((axis) => elementCount(sizes.slice(axis + 1)))
  for (let point = 0; 3 * point < points.length; point++) {
    let index = 0
    for (const [k, axis] of axes.entries())
      index = index * sizes[axis] + (Math.floor(point / strides[k]) % sizes[axis])
    points[3 * point] = values[index]
  }
}

/** The points of a space in storage order. Axes without coordinates count 0, 1, 2, ... */
export function gridOf(space: Space): ViewGrid {
  const { dimensions, sizes, coordinates } = space
  const data = allocate(3 * elementCount(sizes))
  const axesOf = (one: Variable): number[] => one.dimensions.map((name) => dimensions.indexOf(name))
  const spanned = coordinates.flatMap((one) => (one ? axesOf(one) : []))
  const bare = [...sizes.keys()].filter((axis) => sizes[axis] > 1 && !spanned.includes(axis))
  for (const [k, variable] of coordinates.entries()) {
    const isLast = !coordinates.slice(k + 1).includes(undefined)
    const axes = variable ? axesOf(variable) : bare.splice(isLast ? 0 : -1)
    const count = elementCount(axes.map((axis) => sizes[axis]))
    const values = variable?.entry.read() ?? allocate(count).map((_, i) => i)
    spread(data.subarray(k), space, axes, values)
  }
  const points = matrix(3, data.length / 3, data)
  const long = sizes.filter((size) => size > 1)
  const isScattered = long.length === 1 && coordinates.some((one) => one && !isAxis(one))
  return isScattered || long.length > 3
    ? pointCloud(points)
    : structuredGrid(long.reverse(), points)
}
