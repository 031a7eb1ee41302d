import {
  extendToAllPoints,
  type Field,
  fieldIndices,
  type Geometry,
  type StateField,
  type ViewGrid,
} from '@subspan/core'
import { gather, matrix } from '@subspan/linalg'
import { VTK_TENSOR_ORDER } from '../grid/cell-types'
import type { GridField } from './write'

function extend(values: Float64Array, { points, connectivity, offsets }: ViewGrid): Float64Array {
  return extendToAllPoints(values, points.cols, (visit) => {
    for (const [cell, end] of offsets.entries())
      visit(connectivity.subarray(offsets[cell - 1] ?? 0, end))
  })
}

/** The fields of one state on a model's grid. Those that do not lie on it are left out. */
export function stateFields(
  grid: ViewGrid,
  location: Geometry['location'],
  fields: readonly Field[],
  state: Float64Array,
): GridField[] {
  const places = location === 'cell' ? grid.types.length : grid.points.cols
  return fields
    .filter(({ count }) => count === places || (location === 'point' && count < places))
    .map((field) => {
      const { name, count } = field
      const values = gather(state, fieldIndices(field))
      return {
        name,
        location,
        components: 1,
        values: count < places ? extend(values, grid) : values,
      }
    })
}

/** The order in which VTK wants the components of a tensor; undefined if they have it, or are no tensor's. */
function vtkOrder({ components, componentNames }: StateField): number[] | undefined {
  const sorted = (name: string): string => (components === 6 ? [...name].sort().join('') : name)
  const own = componentNames?.map((name) => sorted(name.toLowerCase()))
  const order = own && VTK_TENSOR_ORDER[components]?.map((name) => own.indexOf(name))
  return order?.includes(-1) ? undefined : order
}

/** The grid on the points that a state ends with, if its shape varies. */
export function shapedGrid(
  grid: ViewGrid,
  fields: readonly StateField[],
  state: Float64Array,
): ViewGrid {
  if (!fields.at(-1)?.isGeometry) return grid
  const { cols } = grid.points
  return { ...grid, points: matrix(3, cols, state.subarray(state.length - 3 * cols)) }
}

/** The fields of a state that holds them one after another, without its shape. Each is NaN on the parts where it is not. */
export function stackedGridFields(
  grid: ViewGrid,
  fields: readonly StateField[],
  state: Float64Array,
): GridField[] {
  let offset = 0
  return fields.flatMap((field) => {
    const { name, location, components, count, start = 0 } = field
    const own = state.subarray(offset, offset + components * count)
    offset += own.length
    if (!location || field.isGeometry) return []
    const order = vtkOrder(field)
    const places = location === 'cell' ? grid.types.length : grid.points.cols
    const values = new Float64Array(components * places).fill(Number.NaN)
    const turned = order && own.map((_, i) => own[i - (i % components) + order[i % components]])
    values.set(turned ?? own, components * start)
    return { name, location, components, values }
  })
}
