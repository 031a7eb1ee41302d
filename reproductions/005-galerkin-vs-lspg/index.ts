import type { Paper } from '../lab'
import { bestStep } from './best-step'
import { burgers } from './burgers'
import { instability, symmetricCase } from './linear'

export default {
  id: '005',
  aliases: ['galerkin-vs-lspg'],
  citation:
    'Carlberg, Barone and Antil, "Galerkin v. least-squares Petrov-Galerkin projection in nonlinear model reduction"',
  experiments: [instability, burgers, bestStep, symmetricCase],
} satisfies Paper
