import type { CapabilityEntry } from '@subspan/core'
import type { CellState, GridBoundary, GridFace, GridPoint, PointwisePhysics } from '../problem'
import { scalar, vector } from '../symbolic/notation'
import type { SymbolicTerm } from '../symbolic/term'
import { gasClipping } from './clipping'
import { type GasFluxOptions, gasFlux } from './fluxes'
import { conservedState, type Gas, type GasPrimitives, type GasState, gasState } from './state'
import { entropyVariables, primitiveVariables } from './variables'

export interface GasDynamicsOptions extends GasFluxOptions {
  readonly dimensions: 1 | 2
  /** Where it varies, a face uses the mean of its two cells for both states. */
  gamma(at: GridPoint): SymbolicTerm
  /** The names of further fields rho Y that the flow carries along. */
  readonly scalars?: readonly string[]
}

/** The pointwise pieces of a model of a perfect gas. */
export interface GasDynamics {
  /** The Euler equations; spread it to add a viscosity or a source. */
  readonly physics: PointwisePhysics
  state(conserved: CellState, at: GridPoint): GasState
  conserved(primitives: GasPrimitives, at: GridPoint): CellState
  /** The capability that raises density and internal energy to a floor. */
  readonly clipping: CapabilityEntry
  /** The ghost cell mirrors the velocity. */
  readonly slipWall: GridBoundary
  /** A subsonic outflow: the ghost cell has this pressure, and copies the rest. */
  pressureOutlet(pressure: (face: GridFace) => SymbolicTerm): GridBoundary
}

/** The Euler equations of a perfect gas, with their states and usual boundaries. */
export function gasDynamics(options: GasDynamicsOptions): GasDynamics {
  const { dimensions, gamma, scalars = [] } = options
  const gasAt = (at: GridPoint): Gas => ({ dimensions, gamma: gamma(at) })
  const state = (U: CellState, at: GridPoint): GasState => gasState(U, gasAt(at))
  const conserved = (primitives: GasPrimitives, at: GridPoint): CellState =>
    conservedState(primitives, gasAt(at))

  function gasOn({ neighbours }: GridFace): Gas {
    const [a, b] = neighbours.map(gamma)
    return { dimensions, gamma: scalar('a + (b - a)/2', { a, b }) }
  }

  const physics: PointwisePhysics = {
    fields: ['rho', ...['rhoU', 'rhoV'].slice(0, dimensions), 'E', ...scalars],
    ...(dimensions > 1 && { vectors: { momentum: ['rhoU', 'rhoV'] } }),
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
    clipping: gasClipping(dimensions, physics.fields.length),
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
