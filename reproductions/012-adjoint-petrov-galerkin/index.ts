import type { Paper } from '../lab'
import { identities } from './identities'
import { eigenvalues } from './linear'
import { sod } from './sod'

export default {
  id: '012',
  aliases: ['adjoint-petrov-galerkin', 'apg'],
  citation:
    'Parish, Wentland and Duraisamy, "The Adjoint Petrov-Galerkin method for non-linear model reduction"',
  experiments: [sod, identities, eigenvalues],
} satisfies Paper
