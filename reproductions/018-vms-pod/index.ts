import type { Paper } from '../lab'
import { noisyWave, otherDiffusions, resolvedWave } from './wave'

export default {
  id: '018',
  aliases: ['vms-pod'],
  citation:
    'Iliescu and Wang, "Variational multiscale proper orthogonal decomposition: convection-dominated convection-diffusion-reaction equations"',
  experiments: [resolvedWave, otherDiffusions, noisyWave],
} satisfies Paper
