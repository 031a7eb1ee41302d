import type { State } from '../problem'
import { scalar, vector } from '../symbolic/notation'
import type { Term } from '../symbolic/term'

/** A calorically perfect gas. Its state is (rho, rho V, E), then rho Y for any passive scalars Y. */
export interface Gas {
  readonly dimensions: number
  readonly gamma: Term
}

export type Primitives = {
  readonly rho: Term
  /** The velocity. */
  readonly V: readonly Term[]
  readonly p: Term
  readonly Y?: readonly Term[]
}

/** Ready to be the scope of a formula. */
export type GasState = Required<Primitives> & {
  /** The conserved variables. */
  readonly U: State
  /** The total energy in a unit volume. */
  readonly E: Term
  /** The total enthalpy of a unit mass. */
  readonly H: Term
  /** The speed of sound. */
  readonly c: Term
}

export function gasState(U: State, { dimensions, gamma }: Gas): GasState {
  const [rho] = U
  const m = U.slice(1, 1 + dimensions)
  const [E, ...rhoY] = U.slice(1 + dimensions)
  const V = vector('m / rho', { m, rho })
  const p = scalar('(gamma - 1) * (E - dot(m, V)/2)', { gamma, E, m, V })
  return {
    U,
    rho,
    V,
    E,
    p,
    H: scalar('(E + p) / rho', { E, p, rho }),
    c: scalar('sqrt(gamma * p / rho)', { gamma, p, rho }),
    Y: vector('rhoY / rho', { rhoY, rho }),
  }
}

export function conservedState({ rho, V, p, Y = [] }: Primitives, { gamma }: Gas): State {
  return vector('[rho, rho*V, p/(gamma - 1) + rho*dot(V, V)/2, rho*Y]', { rho, V, p, Y, gamma })
}
