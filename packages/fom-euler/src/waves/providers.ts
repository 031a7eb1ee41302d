import { MODEL, type Registrar } from '@subspan/core'
import { formula } from '@subspan/expression'
import * as z from 'zod'
import { linearizedEuler, linearizedNavierStokes, shallowWater, WAVE } from './equations'
import { WAVE_CAPABILITIES as offers, waveModel } from './model'
import { sharedOptions } from './options'

const ENERGY_STABLE =
  'Kalashnikova, Barone, Arunajatesan and van Bloemen Waanders, "Construction of energy-stable projection-based reduced order models"'

const BASE = 'The steady flow that is disturbed: numbers, or formulas in x and y.'

const velocity = {
  u: formula.default(0).describe('The velocity along x.'),
  v: formula.default(0).describe('The velocity along y.'),
}
const gamma = z.number().gt(1).default(1.4).describe('The ratio of specific heats.')

export function registerWaveModels(registrar: Registrar): void {
  registrar.add(MODEL, {
    id: 'wave',
    summary: 'The wave equation in 2D, for the derivatives ux, uy and ut of its solution.',
    citation: `${ENERGY_STABLE}, eq. (57).`,
    options: sharedOptions.extend({
      base: z
        .strictObject({ speed: formula.default(1).describe('Of the waves.') })
        .prefault({})
        .describe('The medium: a number, or a formula in x and y.'),
    }),
    offers,
    create: (options, { linalg }) => waveModel(linalg, WAVE, options),
  })

  registrar.add(MODEL, {
    id: 'linearized-shallow-water',
    summary: 'Small disturbances u, v and h of shallow water in 2D.',
    citation: `${ENERGY_STABLE}, eq. (61).`,
    options: sharedOptions.extend({
      gravity: z.number().positive().default(9.81).describe('Its acceleration.'),
      base: z
        .strictObject({ ...velocity, h: formula.default(1).describe('The depth.') })
        .prefault({})
        .describe(BASE),
    }),
    offers,
    create: (options, { linalg }) => waveModel(linalg, shallowWater(options.gravity), options),
  })

  registrar.add(MODEL, {
    id: 'linearized-euler',
    summary: 'Small disturbances u, v, zeta (specific volume) and p of an inviscid gas in 2D.',
    citation:
      'Barone, Kalashnikova, Segalman and Thornquist, "Stable Galerkin reduced order models for linearized compressible flow", eq. (25).',
    options: sharedOptions.extend({
      gamma,
      alpha: z
        .number()
        .positive()
        .default(1)
        .describe('The weight of entropy disturbances in the symmetry inner product.'),
      base: z
        .strictObject({
          ...velocity,
          rho: formula.default(1).describe('The density.'),
          p: formula.default(1 / 1.4).describe('The pressure.'),
        })
        .prefault({})
        .describe(BASE),
    }),
    offers,
    create: (options, { linalg }) =>
      waveModel(linalg, linearizedEuler(options.gamma, options.alpha), options),
  })

  registrar.add(MODEL, {
    id: 'linearized-navier-stokes',
    summary: 'Small disturbances u, v, T and rho of a viscous gas in 2D.',
    citation: `${ENERGY_STABLE}, eq. (65).`,
    options: sharedOptions.extend({
      gamma,
      gasConstant: z
        .number()
        .positive()
        .default(1 / 1.4)
        .describe('R in p = rho R T.'),
      viscosity: z.number().nonnegative().default(1e-3).describe('The dynamic viscosity.'),
      prandtl: z.number().positive().default(0.72).describe('The Prandtl number.'),
      base: z
        .strictObject({
          ...velocity,
          T: z.number().positive().default(1).describe('The temperature, which is uniform.'),
          rho: z.number().positive().default(1).describe('The density, which is uniform.'),
        })
        .prefault({})
        .describe(BASE),
    }),
    offers,
    create: (options, { linalg }) => waveModel(linalg, linearizedNavierStokes(options), options),
  })
}
