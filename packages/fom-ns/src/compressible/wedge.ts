import {
  type Model,
  type NonlinearOutput,
  OUTPUTS,
  type ParameterValues,
  type Provider,
  validate,
} from '@subspan/core'
import {
  atCellCentres,
  axisCount,
  farField,
  finiteVolumeModel,
  GAS_CAPABILITIES,
  type GasPrimitives,
  type GridBoundary,
  type GridFace,
  type GridPoint,
  gasDynamics,
  gridLimit,
  numericFunction,
  scalar,
  schemeOptions,
  uniformGrid,
  type ViscousFlux,
  vector,
  zeroGradient,
} from '@subspan/discretization-finite-volume'
import * as z from 'zod'
import { SUTHERLAND_AIR, viscousGas } from './viscous-gas'

const options = z.strictObject({
  cells: z
    .array(axisCount(2))
    .length(2)
    .check(gridLimit())
    .default([24, 32])
    .describe('Cells along the wall, which is 2 mm long, and over the 0.6 mm above it.'),
  mach: z.number().gt(1).default(7).describe('Parameter: the Mach number of the free stream.'),
  density: z
    .number()
    .positive()
    .default(0.05)
    .describe('Parameter: the density of the free stream, in kg/m^3.'),
  angle: z
    .number()
    .min(0)
    .max(15)
    .default(10)
    .describe('Parameter: the half-angle in degrees. The shock must not reach the upper side.'),
  wallTemperature: z.number().positive().default(300).describe('Parameter: in kelvin.'),
  flux: z.enum(['rusanov', 'hllc']).default('rusanov').describe('The numerical flux.'),
  ...schemeOptions,
  viscousTerms: z
    .enum(['thin-layer', 'all'])
    .default('thin-layer')
    .describe('`thin-layer` keeps only the derivatives normal to the wall.'),
})

const LENGTH = 2e-3
const HEIGHT = 0.6e-3
const AIR = { gamma: 1.4, R: 287, prandtl: 0.72, temperature: 226.46 }
const VARIABLES = 4

export const wedge: Provider<Model, typeof options> = {
  id: 'wedge',
  summary: 'Laminar hypersonic flow of air over a cold wedge, with its heat flux and drag.',
  citation:
    'A small stand-in for the HIFiRE-1 case of Ching et al., "Quantifying the impact of the initial guess for projection-based model reduction of steady hypersonic aerodynamics".',
  options,
  offers: GAS_CAPABILITIES,
  create({ cells, flux, order, limiter, viscousTerms, ...parameters }) {
    // The axes follow the wall, so the free stream comes in at an angle.
    const grid = uniformGrid(cells, [
      [0, LENGTH],
      [0, HEIGHT],
    ])
    const gas = gasDynamics({ dimensions: 2, flux, gamma: () => AIR.gamma })
    const { viscosity, wall } = viscousGas(gas, {
      gamma: () => AIR.gamma,
      gasConstant: () => AIR.R,
      prandtl: () => AIR.prandtl,
      viscosity: (T) => scalar(SUTHERLAND_AIR, { T }),
    })
    const stream = (at: GridPoint) => gas.conserved(freeStream(at), at)
    const surface = wall({ temperature: ({ scope }) => scope.wallTemperature })
    let current: ParameterValues = parameters
    const model = finiteVolumeModel(
      {
        grid,
        order,
        limiter,
        parameters,
        physics: {
          ...gas.physics,
          viscosity: viscousTerms === 'all' ? viscosity : thinLayer(viscosity),
        },
        boundaries: [
          [farField(stream), zeroGradient],
          [surface, farField(stream)],
        ],
        initial: atCellCentres(grid, stream),
        initialStateParameters: ['mach', 'density', 'angle'],
      },
      [gas.clipping, OUTPUTS.as(() => wallLoads(surface, cells, () => current))],
    )
    return {
      ...model,
      setParameters(values) {
        validate(options, values)
        current = values
        model.setParameters(values)
      },
    }
  },
}

const DOWNSTREAM = '[cos(angle*pi/180), -sin(angle*pi/180)]'

function freeStream({ scope }: GridPoint): GasPrimitives {
  const known = { ...scope, ...AIR }
  return {
    rho: scope.density,
    V: vector(`mach * sqrt(gamma*R*temperature) * ${DOWNSTREAM}`, known),
    p: scalar('density * R * temperature', known),
  }
}

function thinLayer(viscosity: ViscousFlux): ViscousFlux {
  return {
    ...viscosity,
    flux(variables, gradients, face) {
      if (face.axis === 0) return Array(VARIABLES).fill(0)
      const acrossLayer = gradients.map(([, byY]) => [0, byY])
      return viscosity.flux(variables, acrossLayer, face)
    },
  }
}

/** The flux into the wall, summed along it, for a unit span: the heat in W/m and the drag in N/m. */
function wallLoads(
  { flux }: Required<GridBoundary>,
  [along, across]: readonly number[],
  parameters: () => ParameterValues,
): NonlinearOutput[] {
  const inputs = new Float64Array(VARIABLES + 2)
  const loads = numericFunction(inputs.length, ([angle, wallTemperature, ...state]) => {
    const at = { scope: { wallTemperature } }
    const face: GridFace = {
      ...at,
      axis: 1,
      normal: [0, -1],
      neighbours: [at, at],
      spacing: HEIGHT / across,
    }
    const [, forceX, forceY, heat] = flux(state, face)
    return vector(`[heat, dot([forceX, forceY], ${DOWNSTREAM})]`, { heat, forceX, forceY, angle })
  })
  return ['heatFlux', 'force'].map((name, k) => ({
    name,
    entries: Int32Array.from({ length: VARIABLES * along }, (_, entry) => entry),
    evaluate(_time, values) {
      inputs[0] = parameters().angle
      inputs[1] = parameters().wallTemperature
      let sum = 0
      for (let first = 0; first < values.length; first += VARIABLES) {
        for (let i = 0; i < VARIABLES; i++) inputs[2 + i] = values[first + i]
        sum += loads(inputs)[k]
      }
      return (sum * LENGTH) / along
    },
  }))
}
