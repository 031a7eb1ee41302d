import { forEachProjectedSnapshot } from '@subspan/basis'
import type { Projection, ProjectionTraining, Provider } from '@subspan/core'
import { type Backend, norm } from '@subspan/linalg'
import * as z from 'zod'
import { type TrainedLspg, trainEquations } from './equations'
import { lspgSystem, requireScheme } from './system'
import { residualTarget } from './target'

const options = z.strictObject({
  tolerance: z
    .number()
    .positive()
    .default(1e-6)
    .describe('Gauss-Newton stops at a step this small, relative to the size of the coordinates.'),
  maxIterations: z
    .int()
    .positive()
    .default(50)
    .describe('Gauss-Newton iterations allowed in one solve.'),
  lineSearch: z.boolean().default(true).describe('Halve a step until the residual norm falls.'),
})

export const lspg: Provider<Projection<TrainedLspg>, typeof options> = {
  id: 'lspg',
  summary: 'Least-squares Petrov-Galerkin: minimises the residual of each time step.',
  citation:
    'Carlberg, Barone and Antil, "Galerkin v. least-squares Petrov-Galerkin projection in nonlinear model reduction", eq. (4.2).',
  options,
  create: (settings, { linalg }) => ({
    honours: [],
    acceptsHyperreduction: true,
    check({ integrator }) {
      requireScheme(integrator)
    },
    train(training) {
      const { model, basis, hyperreduction } = training
      const plain = trainEquations(linalg, model, basis, typicalNorm(linalg, training))
      if (!hyperreduction) return plain
      const approximation = hyperreduction.train(residualTarget(linalg, training, plain, settings))
      return trainEquations(linalg, model, basis, plain.typicalNorm, approximation)
    },
    load(trained, setting) {
      // With a Jacobian fit of its own, the step descends no fixed objective.
      const lineSearch = settings.lineSearch && !trained.weight.jacobian
      return lspgSystem(linalg, trained, setting, { ...settings, lineSearch })
    },
  }),
}

/** The mean norm of the training snapshots' coordinates. */
function typicalNorm(linalg: Backend, training: ProjectionTraining): number {
  let sum = 0
  let count = 0
  forEachProjectedSnapshot(
    linalg,
    training,
    { setParameters: () => undefined },
    (_time, coordinates) => {
      sum += norm(coordinates)
      count++
    },
  )
  return sum / count
}
