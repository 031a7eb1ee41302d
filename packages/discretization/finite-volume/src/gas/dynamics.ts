import type { Boundary, Face, Physics, Point, State } from '../problem'
import { scalar, vector } from '../symbolic/notation'
import type { Term } from '../symbolic/term'
import { type GasFluxOptions, gasFlux } from './fluxes'
import { conservedState, type Gas, type GasState, gasState, type Primitives } from './state'
import { entropyVariables, primitiveVariables } from './variables'

export interface GasDynamicsOptions extends GasFluxOptions {
  readonly dimensions: 1 | 2
  /** Where it varies, a face uses the mean of its two cells for both states. */
  gamma(at: Point): Term
  /** The names of further fields rho Y that the flow carries along. */
  readonly scalars?: readonly string[]
}

export interface GasDynamics {
  /** The Euler equations; spread it to add a viscosity or a source. */
  readonly physics: Physics
  state(conserved: State, at: Point): GasState
  conserved(primitives: Primitives, at: Point): State
  /** The ghost cell mirrors the velocity. */
  readonly slipWall: Boundary
  /** A subsonic outflow: the ghost cell has this pressure, and copies the rest. */
  pressureOutlet(pressure: (face: Face) => Term): Boundary
}

export function gasDynamics(options: GasDynamicsOptions): GasDynamics {
  const { dimensions, gamma, scalars = [] } = options
  const gasAt = (at: Point): Gas => ({ dimensions, gamma: gamma(at) })
  const state = (U: State, at: Point): GasState => gasState(U, gasAt(at))
  const conserved = (primitives: Primitives, at: Point): State =>
    conservedState(primitives, gasAt(at))

  function gasOn({ neighbours }: Face): Gas {
    const [a, b] = neighbours.map(gamma)
    return { dimensions, gamma: scalar('a + (b - a)/2', { a, b }) }
  }

  const physics: Physics = {
    fields: ['rho', ...['rhoU', 'rhoV'].slice(0, dimensions), 'E', ...scalars],
    flux: (left, right, face) => gasFlux(left, right, face.normal, gasOn(face), options),
    waveSpeed: (U, face) =>
      scalar(options.flux === 'rusanov-roe' ? 'sqrt(dot(V, V)) + c' : 'abs(dot(V, n)) + c', {
        ...state(U, face),
        n: face.normal,
      }),
    reconstruction: {
      variables: (U, at) => vector('[rho, p, V, Y]', state(U, at)),
      state: ([rho, p, ...rest], at) =>
        conserved({ rho, p, V: rest.slice(0, dimensions), Y: rest.slice(dimensions) }, at),
    },
    variables: {
      primitive: primitiveVariables(dimensions, scalars, gasAt),
      ...(scalars.length === 0 && { entropy: entropyVariables(dimensions, gasAt) }),
    },
    positive: (U, at) => [
      { name: 'density', field: 'rho', value: U[0] },
      { name: 'pressure', field: 'E', value: state(U, at).p },
    ],
  }
  return {
    physics,
    state,
    conserved,
    slipWall: {
      ghost: ([rho, ...rest], { normal: n }) =>
        vector('[rho, m - 2*dot(m, n)*n, others]', {
          rho,
          m: rest.slice(0, dimensions),
          others: rest.slice(dimensions),
          n,
        }),
    },
    pressureOutlet: (pressure) => ({
      ghost: (inside, face) => conserved({ ...state(inside, face), p: pressure(face) }, face),
    }),
  }
}
