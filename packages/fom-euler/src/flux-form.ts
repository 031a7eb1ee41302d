import type { FluxForm } from '@subspan/core'

/** The 2D Euler equations in the variables (rho, u, v, E), with a gamma for each cell and input. */
export function eulerFluxForm(gamma: (cell: number, input: number) => number): FluxForm {
  const scaleVelocity =
    (power: 1 | -1) =>
    (values: Float64Array, out: Float64Array): void => {
      out.set(values)
      for (let k = 0; k < values.length; k += 4) {
        const factor = values[k] ** power
        out[k + 1] *= factor
        out[k + 2] *= factor
      }
    }
  return {
    axes: ['x', 'y'],
    variables: scaleVelocity(-1),
    state: scaleVelocity(1),
    flux(axis, variables, input, out) {
      const along = axis === 'x' ? 1 : 2
      for (let k = 0; k < variables.length; k += 4) {
        const density = variables[k]
        const u = variables[k + 1]
        const v = variables[k + 2]
        const energy = variables[k + 3]
        const speed = variables[k + along]
        const pressure = (gamma(k / 4, input) - 1) * (energy - (density * (u * u + v * v)) / 2)
        out[k] = density * speed
        out[k + 1] = density * speed * u
        out[k + 2] = density * speed * v
        out[k + 3] = (energy + pressure) * speed
        out[k + along] += pressure
      }
    },
  }
}
