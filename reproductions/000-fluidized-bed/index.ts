import type { Paper } from '../lab'
import { jet, pressureDrops } from './bed'
import { growingAsymmetry, publishedSystem } from './solver'
import { twoField } from './two-field'

export default {
  id: '000',
  aliases: ['fluidized-bed'],
  citation:
    'Cizmas, Richardson, Brenner, O\'Brien and Breault, "Acceleration techniques for reduced-order models based on proper orthogonal decomposition"',
  experiments: [publishedSystem, growingAsymmetry, twoField, pressureDrops, jet],
} satisfies Paper
