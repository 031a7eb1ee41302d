import type { Paper } from '../lab'
import { againstGnat, fineGrid, integrators } from './burgers'
import { diffusionModel, reducedDiffusion } from './diffusion'
import { spaceTime } from './space-time'

export default {
  id: '010',
  aliases: ['sns'],
  citation:
    'Choi, Coombs and Anderson, "SNS: a solution-based nonlinear subspace method for time-dependent model order reduction"',
  experiments: [diffusionModel, reducedDiffusion, againstGnat, integrators, fineGrid, spaceTime],
} satisfies Paper
