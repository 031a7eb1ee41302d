import type { Boundary, Face, State } from './problem'

/** The ghost cell copies the cell inside: an outflow, or no diffusion across the boundary. */
export const zeroGradient: Boundary = { ghost: (inside) => inside }

/** A state far away. The numerical flux takes from it the waves that enter, and no others. */
export function farField(state: (face: Face) => State): Boundary {
  return { ghost: (_, face) => state(face) }
}

/** The state on the boundary itself: an inflow, or a Dirichlet condition. */
export function prescribed(state: (face: Face) => State): Boundary {
  return { ghost: (_, face) => state(face), value: (_, face) => state(face) }
}
