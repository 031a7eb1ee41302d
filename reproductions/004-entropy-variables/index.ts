import type { Paper } from '../lab'
import { navierStokes } from './navier-stokes'
import { buckleyLeverett, burgers } from './scalar'

export default {
  id: '004',
  aliases: ['entropy-variables'],
  citation:
    'Kalashnikova and Barone, "Stable and efficient Galerkin reduced order models for non-linear fluid flow"',
  experiments: [burgers, buckleyLeverett, navierStokes],
} satisfies Paper
