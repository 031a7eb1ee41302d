import type { Paper } from '../lab'
import { flopCounts } from './flops'
import { wake } from './wake'

export default {
  id: '013',
  aliases: ['efficient-apg'],
  citation:
    'Sommer, Mieg, Sharma, Skoda and Moennigmann, "Efficient adjoint Petrov-Galerkin reduced order models for fluid flows governed by the incompressible Navier-Stokes equations"',
  experiments: [wake, flopCounts],
} satisfies Paper
