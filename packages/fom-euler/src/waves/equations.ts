// The symmetrizers are those of Kalashnikova, Barone, Arunajatesan and van Bloemen Waanders,
// "Construction of energy-stable projection-based reduced order models", eqs. (57), (61) and (65).
import { fromRows, type Matrix, matrix } from '@subspan/linalg'

/** The base flow at one point, or one of its derivatives, by name. */
export type Base = Readonly<Record<string, number>>
export type Direction = readonly [x: number, y: number]

/** q_t + A_i q_,i + C q = K_ij q_,ij. The first two fields are the vector that a wall reflects. */
export interface Equations {
  readonly fields: readonly string[]
  /** The name of that vector. @defaultValue velocity */
  readonly vector?: string
  /** n_i A_i */
  flux(base: Base, normal: Direction): Matrix
  /** H */
  symmetrizer(base: Base): Matrix
  /** C, from the base flow and its derivatives along x and y. */
  reaction?(base: Base, dx: Base, dy: Base): Matrix
  /** K_ij. It and H K_ij must be the same at all points. */
  diffusion?(base: Base, i: number, j: number): Matrix
}

function diagonal(...entries: number[]): Matrix {
  const result = matrix(entries.length, entries.length)
  for (const [k, entry] of entries.entries()) result.data[k * (entries.length + 1)] = entry
  return result
}

/** u_tt = speed^2 (u_xx + u_yy), in the first derivatives of u. */
export const WAVE: Equations = {
  fields: ['ux', 'uy', 'ut'],
  vector: 'gradient',
  flux: ({ speed }, [nx, ny]) =>
    fromRows([
      [0, 0, -nx],
      [0, 0, -ny],
      [-nx * speed ** 2, -ny * speed ** 2, 0],
    ]),
  symmetrizer: ({ speed }) => diagonal(speed ** 2, speed ** 2, 1),
}

export function shallowWater(gravity: number): Equations {
  return {
    fields: ['u', 'v', 'h'],
    flux({ u, v, h }, [nx, ny]) {
      const along = u * nx + v * ny
      return fromRows([
        [along, 0, gravity * nx],
        [0, along, gravity * ny],
        [h * nx, h * ny, along],
      ])
    },
    symmetrizer: ({ h }) => diagonal(h, h, gravity),
    reaction: (_, dx, dy) =>
      fromRows([
        [dx.u, dy.u, 0],
        [dx.v, dy.v, 0],
        [dx.h, dy.h, dx.u + dy.v],
      ]),
  }
}

/**
 * In the specific volume zeta: Barone, Kalashnikova, Segalman and Thornquist, "Stable Galerkin
 * reduced order models for linearized compressible flow", eqs. (25) and (26).
 */
export function linearizedEuler(gamma: number, alpha: number): Equations {
  const weight = alpha ** 2
  return {
    fields: ['u', 'v', 'zeta', 'p'],
    flux({ u, v, rho, p }, [nx, ny]) {
      const along = u * nx + v * ny
      return fromRows([
        [along, 0, 0, nx / rho],
        [0, along, 0, ny / rho],
        [-nx / rho, -ny / rho, along, 0],
        [gamma * p * nx, gamma * p * ny, 0, along],
      ])
    },
    symmetrizer: ({ rho, p }) =>
      fromRows([
        [rho, 0, 0, 0],
        [0, rho, 0, 0],
        [0, 0, weight * gamma * rho ** 2 * p, weight * rho],
        [0, 0, weight * rho, (1 + weight) / (gamma * p)],
      ]),
    reaction: ({ rho }, dx, dy) =>
      fromRows([
        [dx.u, dy.u, dx.p, 0],
        [dx.v, dy.v, dy.p, 0],
        [-dx.rho / rho ** 2, -dy.rho / rho ** 2, -(dx.u + dy.v), 0],
        [dx.p, dy.p, 0, gamma * (dx.u + dy.v)],
      ]),
  }
}

export interface ViscousGas {
  readonly gamma: number
  readonly gasConstant: number
  readonly viscosity: number
  readonly prandtl: number
}

/** About a base flow of uniform T and rho, whose own viscous stresses are left out. Stokes' hypothesis. */
export function linearizedNavierStokes(gas: ViscousGas): Equations {
  const { gamma, gasConstant: R, viscosity, prandtl } = gas
  const delta = (a: number, b: number): number => (a === b ? 1 : 0)
  return {
    fields: ['u', 'v', 'T', 'rho'],
    flux({ u, v, T, rho }, [nx, ny]) {
      const along = u * nx + v * ny
      return fromRows([
        [along, 0, R * nx, (R * T * nx) / rho],
        [0, along, R * ny, (R * T * ny) / rho],
        [(gamma - 1) * T * nx, (gamma - 1) * T * ny, along, 0],
        [rho * nx, rho * ny, 0, along],
      ])
    },
    symmetrizer: ({ T, rho }) => diagonal(rho, rho, (rho * R) / ((gamma - 1) * T), (R * T) / rho),
    reaction: (_, dx, dy) =>
      fromRows([
        [dx.u, dy.u, 0, 0],
        [dx.v, dy.v, 0, 0],
        [0, 0, (gamma - 1) * (dx.u + dy.v), 0],
        [0, 0, 0, dx.u + dy.v],
      ]),
    diffusion({ rho }, i, j) {
      const stress = (a: number, b: number): number =>
        (viscosity / rho) *
        (delta(a, j) * delta(b, i) +
          delta(i, j) * delta(a, b) -
          (2 / 3) * delta(a, i) * delta(b, j))
      return fromRows([
        [stress(0, 0), stress(0, 1), 0, 0],
        [stress(1, 0), stress(1, 1), 0, 0],
        [0, 0, (delta(i, j) * gamma * viscosity) / (prandtl * rho), 0],
        [0, 0, 0, 0],
      ])
    },
  }
}
