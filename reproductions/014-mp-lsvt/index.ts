import type { Paper } from '../lab'
import { flame, newForcing } from './flame'

export default {
  id: '014',
  aliases: ['mp-lsvt'],
  citation:
    'Huang, Wentland, Duraisamy and Merkle, "Model reduction for multi-scale transport problems using model-form preserving least-squares projections with variable transformation"',
  experiments: [flame, newForcing],
} satisfies Paper
