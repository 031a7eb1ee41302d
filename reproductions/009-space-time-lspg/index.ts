import type { Paper } from '../lab'
import { fullModel, spatialModels } from './burgers'
import { nozzle } from './nozzle'
import { spaceTimeModels, stability } from './space-time'

export default {
  id: '009',
  aliases: ['space-time-lspg'],
  citation:
    'Choi and Carlberg, "Space-time least-squares Petrov-Galerkin projection for nonlinear model reduction"',
  experiments: [fullModel, spatialModels, spaceTimeModels, stability, nozzle],
} satisfies Paper
