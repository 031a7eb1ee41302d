import type { Paper } from '../lab'
import { beam } from './beam'
import { pulse } from './pulse'

export default {
  id: '003',
  aliases: ['energy-stable', 'lyapunov', 'balanced-truncation'],
  citation:
    'Kalashnikova, Barone, Arunajatesan and van Bloemen Waanders, "Construction of energy-stable projection-based reduced order models"',
  experiments: [pulse, beam],
} satisfies Paper
