import type { Paper } from '../lab'
import { cylinder } from './cylinder'

export default {
  id: '017',
  aliases: ['streamline-derivative'],
  citation:
    'Azaiez, Chacon Rebollo and Rubino, "Streamline derivative projection-based POD-ROM for convection-dominated flows. Part I: Numerical analysis"',
  experiments: [cylinder],
} satisfies Paper
