import type { Paper } from '../lab'
import { bump } from './bump'

export default {
  id: '001',
  aliases: ['direct-projection', 'subspace-projection', 'lqr'],
  citation: 'Lucia and Beran, "Projection methods for reduced order models of compressible flows"',
  experiments: [bump],
} satisfies Paper
