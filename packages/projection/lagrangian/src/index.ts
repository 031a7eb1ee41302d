import {
  definePlugin,
  InputError,
  type Model,
  PROJECTION,
  type Projection,
  SAMPLER,
  type Sampler,
  SECOND_ORDER,
  SECOND_ORDER_SAMPLING,
  type Services,
  type TrainedProjection,
  withinKey,
} from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import * as z from 'zod'
import { name, version } from '../package.json'
import { trainCollocation, trainGappy } from './baselines'
import { lagrangianMechanics } from './mechanics'
import { displacementSpace, requireSamples, sampleNodes } from './space'
import { type ReducedMechanics, steppingSystem } from './system'
import { testedMechanics } from './tested'
import { trainLagrangian } from './train'

const PAPER =
  'Carlberg, Tuminaro and Boggs, "Preserving Lagrangian structure in nonlinear model reduction with application to structural dynamics", in report SAND2014-19406'

const sampling = z.strictObject({
  samples: z
    .int()
    .positive()
    .optional()
    .describe('Sampled displacements, node by node; three for each mode if left out.'),
  sampler: SAMPLER.part.default('greedy').describe('How the nodes are chosen.'),
})

const lagrangianOptions = sampling.extend({
  mass: z
    .enum(['gappy', 'rbs'])
    .default('gappy')
    .describe('Matrix gappy POD, or reduced-basis sparsification.'),
  stiffness: z
    .enum(['gappy', 'exact'])
    .default('gappy')
    .describe(
      'The reduced stiffness at equilibrium: by matrix gappy POD, or projected at the full size for each parameter point.',
    ),
  extraSnapshots: z
    .int()
    .nonnegative()
    .max(1_000_000)
    .default(16)
    .describe('Random points in the training range at which the matrices are also assembled.'),
})

function secondOrderProjection<Trained extends TrainedProjection>(
  { linalg, logger }: Services,
  samples: number | undefined,
  train: Projection<Trained>['train'],
  mechanicsOf: (linalg: Backend, model: Model, trained: Trained) => ReducedMechanics,
): Projection<Trained> {
  return {
    honours: [],
    preserves: [SECOND_ORDER],
    check({ grid }, { modes = 0, unknowns }) {
      if (grid.steady) {
        throw new InputError('This projection reduces equations of motion, not steady problems.')
      }
      // The state and its basis hold displacements and velocities alike.
      if (samples) requireSamples(samples, Math.ceil(modes / 2), unknowns / 2)
    },
    train(training) {
      const { offset } = training.basis
      if (offset === 'initial' || offset.some((value) => value !== 0))
        logger.warn(
          'Equations of motion are reduced about rest, so the centre of the basis is lost; "center: none" suits them.',
        )
      return train(training)
    },
    load: (trained, setting) =>
      steppingSystem(linalg, mechanicsOf(linalg, setting.model, trained), setting),
  }
}

const BASELINES = [
  {
    id: 'second-order-collocation',
    summary: 'Galerkin on sampled equations of motion; a baseline that breaks their structure.',
    citation: `${PAPER}, eq. (3.6).`,
    train: trainCollocation,
  },
  {
    id: 'second-order-gappy',
    summary: 'Gappy POD of each term of the equations of motion; a baseline that breaks structure.',
    citation: `${PAPER}, eq. (3.7).`,
    train: trainGappy,
  },
]

export default definePlugin({
  name,
  version,
  register(registrar) {
    const needs = [SECOND_ORDER, SECOND_ORDER_SAMPLING]
    registrar.add(PROJECTION, {
      id: 'lagrangian',
      summary: 'Samples the mass, potential and force, so that the small model is mechanical too.',
      citation: `${PAPER}, Table 4.1.`,
      options: lagrangianOptions,
      needs,
      async create(settings, services) {
        const sampler = await createSampler(settings, services)
        return secondOrderProjection(
          services,
          settings.samples,
          (training) => trainLagrangian(services, training, sampler, settings),
          lagrangianMechanics,
        )
      },
    })
    registrar.add(PROJECTION, {
      id: 'second-order-galerkin',
      summary: 'Galerkin projection of the equations of motion; keeps structure, at the full cost.',
      citation: `${PAPER}, eq. (3.5).`,
      options: z.strictObject({}),
      needs: [SECOND_ORDER],
      create: (_settings, services) =>
        secondOrderProjection(
          services,
          undefined,
          ({ basis }) => displacementSpace(services.linalg, basis),
          testedMechanics,
        ),
    })
    for (const { train, ...description } of BASELINES) {
      registrar.add(PROJECTION, {
        ...description,
        options: sampling,
        needs,
        async create(settings, services) {
          const sampler = await createSampler(settings, services)
          return secondOrderProjection(
            services,
            settings.samples,
            (training) => {
              const space = displacementSpace(services.linalg, training.basis)
              const rows = sampleNodes(sampler, training.model, space.modes, settings.samples)
              return train(services, training, space, rows)
            },
            testedMechanics,
          )
        },
      })
    }
  },
})

function createSampler(
  { sampler }: z.output<typeof sampling>,
  { registry }: Services,
): Promise<Sampler> {
  return withinKey(['sampler'], () => registry.create(SAMPLER, sampler))
}
