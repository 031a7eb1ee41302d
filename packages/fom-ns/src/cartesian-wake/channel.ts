import { defineCapability } from '@subspan/core'

/**
 * A uniform grid with inflow u = 1 on the left and slip walls above and below. A state holds u at
 * the cell centres and then v, with x running fastest.
 */
export interface Channel {
  readonly nx: number
  readonly ny: number
  readonly dx: number
  readonly dy: number
  isSolid(x: number, y: number): boolean
  /** At the parameters that are set. */
  viscosity(): number
}

export const CHANNEL = defineCapability<Channel>(
  'cartesian-channel',
  'incompressible flow on a uniform grid',
)
