import type { Paper } from '../lab'
import { airfoil } from './airfoil'
import { cavity } from './cavity'
import { planeRotation } from './optimality'

export default {
  id: '006',
  aliases: ['stiefel-rotation'],
  citation:
    'Balajewicz, Tezaur and Dowell, "Minimal subspace rotation on the Stiefel manifold for stabilization and enhancement of projection-based reduced order models for the compressible Navier-Stokes equations"',
  experiments: [planeRotation, airfoil, cavity],
} satisfies Paper
