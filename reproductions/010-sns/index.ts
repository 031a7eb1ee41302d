import type { Paper } from '../lab'
import { againstGnat, fineGrid, integrators } from './burgers'

export default {
  id: '010',
  aliases: ['sns'],
  citation:
    'Choi, Coombs and Anderson, "SNS: a solution-based nonlinear subspace method for time-dependent model order reduction"',
  experiments: [againstGnat, integrators, fineGrid],
} satisfies Paper
