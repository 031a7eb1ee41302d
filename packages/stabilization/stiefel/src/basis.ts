import { operatorProjector, stabilizeOperators } from '@subspan/basis'
import {
  BASIS,
  type BasisMethod,
  CONSTRAINT,
  INTEGRATOR,
  InputError,
  POLYNOMIAL,
  type Provider,
  type TimeGrid,
  type TrainingRun,
  withinKey,
} from '@subspan/core'
import * as z from 'zod'
import { requireSpareModes } from './rotation'
import { citation, rotationOptions, rotationStabilizer } from './stabilizer'

const options = rotationOptions.extend({
  from: BASIS.part.describe('The basis that is rotated, with the modes to spare.'),
  integrator: INTEGRATOR.part
    .default('rk4')
    .describe('Runs the Galerkin model while the trace is sought.'),
  substeps: z
    .int()
    .positive()
    .max(1_000_000)
    .default(1)
    .describe('Its steps from one snapshot to the next.'),
})

/** Remark 2 of the paper: the rotation is found on the quadratic form, and serves any other. */
export const stiefelBasis: Provider<BasisMethod, typeof options> = {
  id: 'stiefel-basis',
  summary: 'The modes that the `stiefel` stabilizer finds, for use by any projection.',
  citation,
  options,
  needs: [POLYNOMIAL],
  async create({ from, integrator: scheme, substeps, ...rotation }, services) {
    const { linalg, registry } = services
    const source = await withinKey(['from'], () => registry.create(BASIS, from))
    const integrator = await withinKey(['integrator'], () => registry.create(INTEGRATOR, scheme))
    const stabilizers = [rotationStabilizer(rotation, services)]
    return {
      outline: source.outline,
      check: (plan, size) =>
        stabilizers[0].check?.(plan, { ...size, modes: source.maxModes(plan.model) }),
      maxModes(model) {
        if (CONSTRAINT.of(model)) {
          throw new InputError('This basis cannot hold the multipliers of a constraint.', {
            fix: 'Use the stabilizer stiefel.',
          })
        }
        const modes = withinKey(['from'], () => source.maxModes(model))
        if (modes === undefined) return rotation.keep
        const { keep = Math.floor(modes / 2) } = rotation
        withinKey(['keep'], () => requireSpareModes(keep, modes))
        return keep
      },
      train({ model, runs, innerProduct, scaleFields }) {
        const given = source.train({ model, runs, innerProduct, scaleFields })
        const grid = gridOf(runs[0], substeps)
        const training = { model, runs, basis: given, grid, integrator, stabilizers, report() {} }
        const projector = operatorProjector(linalg, training)
        const rotated = stabilizeOperators(linalg, training, projector, projector.projectModel())
        const { basis = given } = rotated
        return { ...basis, extended: () => basis.modes }
      },
    }
  },
}

function gridOf({ times }: TrainingRun, substeps: number): TimeGrid {
  const [start] = times
  const steps = (times.length - 1) * substeps
  const step = steps && (times[times.length - 1] - start) / steps
  return { start, step, steps, saveEvery: substeps, steady: steps === 0 }
}
