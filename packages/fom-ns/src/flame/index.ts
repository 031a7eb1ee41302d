import {
  type Model,
  OUTPUTS,
  type Output,
  type ParameterValues,
  type Provider,
  VARIABLES,
} from '@subspan/core'
import {
  atCellCentres,
  axisCount,
  FINITE_VOLUME_CAPABILITIES,
  finiteVolumeModel,
  type GridBoundary,
  numericFunction,
  schemeOptions,
  uniformGrid,
  vector,
} from '@subspan/discretization-finite-volume'
import * as z from 'zod'
import { atState, conserved, flamePhysics, MIXTURE } from './physics'

const options = z.strictObject({
  cells: axisCount(2).default(200).describe('Cells along the duct.'),
  length: z.number().positive().default(0.01).describe('The length of the duct, in m.'),
  ...schemeOptions,
  pressure: z.number().positive().default(982_300).describe('The mean pressure, in Pa.'),
  temperature: z.number().positive().default(300).describe('That of the reactant, in K.'),
  front: z.number().default(2.15e-3).describe('Where the flame starts, in m.'),
  velocity: z.number().default(50.6).describe('Parameter: the speed of the reactant, in m/s.'),
  forcing: z
    .number()
    .default(0.01)
    .describe('Parameter: the relative amplitude of the wave that enters at the outlet.'),
  frequency: z.number().default(1e5).describe('Parameter: the frequency of that wave, in Hz.'),
  prefactor: z
    .number()
    .nonnegative()
    .default(2e10)
    .describe('Parameter: the factor in the Arrhenius rate, in 1/s.'),
})

/** The initial front: its half width, in m, and the speed that the gas gains across it, in m/s. */
const FRONT = { width: 2e-4, speedGain: 4.7 }

export const flame: Provider<Model, typeof options> = {
  id: 'flame',
  summary: 'A premixed flame in a 1D duct, with one reaction and acoustic forcing; finite volumes.',
  citation:
    'Huang, Wentland, Duraisamy and Merkle, "Model reduction for multi-scale transport problems using model-form preserving least-squares projections with variable transformation", appendices B and E.',
  options,
  offers: [...FINITE_VOLUME_CAPABILITIES, VARIABLES, OUTPUTS],
  create({ cells, length, order, limiter, pressure, temperature, front, ...parameters }) {
    const grid = uniformGrid([cells], [[0, length]])
    const mean = {
      ...MIXTURE,
      ...FRONT,
      front,
      p0: pressure,
      cold: temperature,
      hot: temperature + MIXTURE.heat / MIXTURE.cp,
    }
    return finiteVolumeModel(
      {
        grid,
        order,
        limiter,
        parameters,
        physics: flamePhysics(),
        boundaries: [[characteristic(INLET, mean), characteristic(OUTLET, mean)]],
        initial: atCellCentres(grid, ({ scope }) =>
          conserved(vector(START, { ...mean, ...scope })),
        ),
        initialStateParameters: ['velocity'],
      },
      [OUTPUTS.as(() => [probe('inletPressure', 0), probe('outletPressure', cells - 1)])],
    )
  },
}

const START = `
  s = (1 + tanh((x - front) / width)) / 2
  w = [p0, velocity + speedGain*s, cold + (hot - cold)*s, 1 - s]`

// Each ghost cell takes the outgoing wave from inside, and the incoming one from the mean flow.
// Z is the acoustic impedance.
const INLET = `
  density = p0 / (R*cold)
  Z = density * sqrt(gamma*R*cold)
  incoming = p0 + Z*velocity
  ghost = (incoming + p - Z*u) / 2
  w = [ghost, (incoming - ghost)/Z, cold + (ghost - p0)/(density*cp), 1]`

const OUTLET = `
  density = p0 / (R*hot)
  Z = density * sqrt(gamma*R*hot)
  incoming = (p0 - Z*(velocity + speedGain)) * (1 + forcing*sin(2*pi*frequency*t))
  ghost = (incoming + p + Z*u) / 2
  w = [ghost, (ghost - incoming)/Z, T + (ghost - p)/(density*cp), Y]`

function characteristic(ghost: string, mean: ParameterValues): GridBoundary {
  return {
    ghost(inside, { scope }) {
      const [p, u, T, Y] = atState('[p, u, T, Y]', inside)
      return conserved(vector(ghost, { ...mean, ...scope, p, u, T, Y }))
    },
  }
}

function probe(name: string, cell: number): Output {
  const pressure = numericFunction(4, (state) => atState('p', state))
  return {
    name,
    entries: Int32Array.from({ length: 4 }, (_, k) => 4 * cell + k),
    evaluate: (_time, state) => pressure(state)[0],
  }
}
