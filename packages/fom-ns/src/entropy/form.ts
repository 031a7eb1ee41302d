// Kalashnikova and Barone, "Stable and efficient Galerkin reduced order models for non-linear fluid
// flow". Its matrices are written here in the density, velocity u, pressure p and internal energy e.
import type { ParameterValues } from '@subspan/core'
import type { EntropyForm } from '@subspan/discretization-finite-volume'

export interface Fluid {
  readonly gamma: number
  readonly viscosity: number
  readonly prandtl: number
}

export type Convection = 'quasi-linear' | 'conservative'

/** The gas at one point, from its entropy variables V; eqs. (38) and (39). */
class GasPoint {
  fluid: Fluid = { gamma: Number.NaN, viscosity: Number.NaN, prandtl: Number.NaN }
  readonly u: Float64Array
  /** du_i/dx_j, at i + j * dimensions. */
  readonly du: Float64Array
  rho = 0.5
  e = 0.5
  p = 0.5
  /** The total enthalpy of a unit mass. */
  H = 0.5
  /** ln(p / rho^gamma) */
  s = 0.5

  constructor(readonly dimensions: number) {
    this.u = new Float64Array(dimensions)
    this.du = new Float64Array(dimensions * dimensions)
  }

  read(jets: Float64Array, first: number): void {
    const { dimensions, u, du } = this
    const { gamma } = this.fluid
    const fields = dimensions + 2
    const e = -1 / jets[first + fields - 1]
    let kinetic = 0
    for (let i = 0; i < dimensions; i++) {
      u[i] = e * jets[first + 1 + i]
      kinetic += (u[i] * u[i]) / 2
      for (let j = 0, at = first + fields; j < dimensions; j++, at += fields)
        du[i + j * dimensions] = e * (jets[at + 1 + i] + u[i] * jets[at + fields - 1])
    }
    this.e = e
    this.s = gamma - jets[first] - kinetic / e
    this.rho = Math.exp((Math.log((gamma - 1) * e) - this.s) / (gamma - 1))
    this.p = (gamma - 1) * this.rho * e
    this.H = gamma * e + kinetic
  }

  /** The upper triangle of A0 = dU/dV, row by row; eq. (97). */
  writeMass(out: Float64Array, start: number): void {
    const { dimensions, u, rho, e, p, H } = this
    const { gamma } = this.fluid
    const g = gamma - 1
    let next = start
    out[next++] = rho / g
    for (let i = 0; i < dimensions; i++) out[next++] = (rho * u[i]) / g
    out[next++] = (rho * H - p) / g
    for (let i = 0; i < dimensions; i++) {
      for (let j = i; j < dimensions; j++) out[next++] = (rho * u[i] * u[j] + (i === j ? p : 0)) / g
      out[next++] = (rho * H * u[i]) / g
    }
    out[next] = (rho * H * H - gamma * p * e) / g
  }

  /** -div F, by the chain rule: minus the sum of At_j dV/dx_j in eq. (29). */
  writeConvection(jets: Float64Array, first: number, out: Float64Array, start: number): void {
    const { dimensions, u, du, rho, e, p, H } = this
    const { gamma } = this.fluid
    const fields = dimensions + 2
    const last = start + fields - 1
    for (let k = start; k <= last; k++) out[k] = 0
    for (let j = 0, at = first + fields; j < dimensions; j++, at += fields) {
      const logE = e * jets[at + fields - 1]
      let kinetic = 0
      for (let i = 0; i < dimensions; i++) kinetic += u[i] * du[i + j * dimensions]
      const ds = -jets[at] - (kinetic - (H - gamma * e) * logE) / e
      const logRho = (logE - ds) / (gamma - 1)
      const outflow = rho * (u[j] * logRho + du[j + j * dimensions])
      out[start] -= outflow
      for (let i = 0; i < dimensions; i++)
        out[start + 1 + i] -= outflow * u[i] + rho * u[j] * du[i + j * dimensions]
      out[start + 1 + j] -= p * (logRho + logE)
      out[last] -= outflow * H + rho * u[j] * (gamma * e * logE + kinetic)
    }
  }

  /** Along each axis, minus the viscous flux of momentum and energy; eqs. (103) to (106). */
  writeDiffusion(jets: Float64Array, first: number, out: Float64Array, stride: number): void {
    const { dimensions, u, du, e } = this
    const { gamma, viscosity, prandtl } = this.fluid
    const fields = dimensions + 2
    let divergence = 0
    for (let i = 0; i < dimensions; i++) divergence += du[i + i * dimensions]
    for (let j = 0; j < dimensions; j++) {
      const momentum = stride * (j + 1) - dimensions - 1
      let energy = ((gamma * viscosity) / prandtl) * e * e * jets[first + fields * (j + 2) - 1]
      for (let i = 0; i < dimensions; i++) {
        const strain = du[i + j * dimensions] + du[j + i * dimensions]
        const stress = viscosity * (i === j ? strain - (2 / 3) * divergence : strain)
        out[momentum + i] = -stress
        energy += stress * u[i]
      }
      out[momentum + dimensions] = -energy
    }
  }

  /** Adds the Euler flux along each axis; eq. (45). */
  addFluxes(out: Float64Array): void {
    const { dimensions, u, rho, p, H } = this
    for (let j = 0, at = 0; j < dimensions; j++, at += dimensions + 2) {
      out[at] = rho * u[j]
      for (let i = 0; i < dimensions; i++) out[at + 1 + i] += rho * u[j] * u[i]
      out[at + 1 + j] += p
      out[at + 1 + dimensions] += rho * u[j] * H
    }
  }
}

/** The Navier-Stokes equations between adiabatic no-slip walls, where all surface terms vanish. */
export function navierStokesForm(
  dimensions: number,
  convection: Convection,
  fluidAt: (parameters: ParameterValues) => Fluid,
): EntropyForm {
  const fields = dimensions + 2
  const variables = Array.from({ length: fields }, (_, k) => k)
  const isConservative = convection === 'conservative'
  // Viscosity carries no mass.
  const carried = isConservative ? variables : variables.slice(1)
  const fluxes = variables
    .slice(0, dimensions)
    .flatMap((axis) => carried.map((k) => fields * (axis + 1) + k))
  const loads = isConservative ? fluxes : [...fluxes, ...variables]
  const gas = new GasPoint(dimensions)
  return {
    loads,
    masses: variables.flatMap((i) => variables.slice(i).map((j) => [i, j] as const)),
    pinned: variables.map((k) => k > 0 && k <= dimensions),
    setParameters(values) {
      gas.fluid = fluidAt(values)
    },
    evaluate(jets, first, out) {
      gas.read(jets, first)
      gas.writeDiffusion(jets, first, out, carried.length)
      if (isConservative) gas.addFluxes(out)
      else gas.writeConvection(jets, first, out, fluxes.length)
      gas.writeMass(out, loads.length)
    },
    check: (jets, first) =>
      jets[first + fields - 1] >= 0 ? { cause: 'negative temperature', field: 'E' } : undefined,
    conserved(jets, first, out) {
      gas.read(jets, first)
      out[0] = gas.rho
      for (let i = 0; i < dimensions; i++) out[1 + i] = gas.rho * gas.u[i]
      out[fields - 1] = gas.rho * gas.H - gas.p
    },
    entropy(jets, first) {
      gas.read(jets, first)
      return gas.rho * gas.s
    },
  }
}
