import type { Paper } from '../lab'
import { fullModel, initialGuesses } from './wedge'

export default {
  id: '015',
  aliases: ['steady-initial-guess', 'wedge'],
  citation:
    'Ching, Blonigan, Rizzi, Howard and Fike, "Quantifying the impact of the initial guess for projection-based model reduction of steady hypersonic aerodynamics"',
  experiments: [fullModel, (lab) => initialGuesses(lab, 1), (lab) => initialGuesses(lab, 2)],
} satisfies Paper
