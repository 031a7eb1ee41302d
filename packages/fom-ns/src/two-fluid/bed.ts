import type { Field } from '@subspan/core'
import type { VesselGrid } from '../segregated/five-point'
import type { Materials } from './closures'

/** The faces normal to one axis. Face c lies on the far side of cell c. */
export interface Faces {
  readonly vertical: boolean
  /** From a cell to the next along the axis, in the numbering and in cm. */
  readonly stride: number
  readonly spacing: number
  readonly gas: Field
  readonly solids: Field
  /** What the momentum equations leave for the corrections, starting with the solids fraction. */
  readonly fraction: Float64Array
  readonly drag: Float64Array
  /** The velocity that a unit force adds within the step. Zero at a wall. */
  readonly gasMobility: Float64Array
  readonly solidsMobility: Float64Array
}

/** What the six equations of one step share. */
export interface Bed {
  readonly grid: VesselGrid
  readonly materials: Materials
  readonly voidage: Field
  readonly pressure: Field
  readonly axes: readonly [Faces, Faces]
  /** The superficial gas velocity through each cell of the floor. */
  readonly inflow: Float64Array
  readonly previous: Float64Array
  inverseStep: number
}

export const FIELD_NAMES = ['void', 'p', 'ug', 'vg', 'us', 'vs']

export function createBed(grid: VesselGrid, materials: Materials, fields: readonly Field[]): Bed {
  const [voidage, pressure, ug, vg, us, vs] = fields
  const facesOf = (vertical: boolean, gas: Field, solids: Field): Faces => ({
    vertical,
    stride: vertical ? grid.nx : 1,
    spacing: vertical ? grid.dy : grid.dx,
    gas,
    solids,
    fraction: new Float64Array(grid.count),
    drag: new Float64Array(grid.count),
    gasMobility: new Float64Array(grid.count),
    solidsMobility: new Float64Array(grid.count),
  })
  return {
    grid,
    materials,
    voidage,
    pressure,
    axes: [facesOf(false, ug, us), facesOf(true, vg, vs)],
    inflow: new Float64Array(grid.nx),
    previous: new Float64Array(fields.length * grid.count),
    inverseStep: 0,
  }
}
