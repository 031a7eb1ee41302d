import type { Paper } from '../lab'
import { planePulse, randomBasis, roundPulse } from './pulses'

export default {
  id: '002',
  aliases: ['symmetry-inner-product', 'symmetry'],
  citation:
    'Barone, Kalashnikova, Segalman and Thornquist, "Stable Galerkin reduced order models for linearized compressible flow"',
  experiments: [randomBasis, planePulse, roundPulse],
} satisfies Paper
