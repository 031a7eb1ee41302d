import type { Paper } from '../lab'
import { consistency, parametric, procedures } from './burgers'

export default {
  id: '008',
  aliases: ['gnat'],
  citation:
    'Carlberg, Bou-Mosleh and Farhat, "Efficient non-linear model reduction via a least-squares Petrov-Galerkin projection and compressive tensor approximations"',
  experiments: [consistency, procedures, parametric],
} satisfies Paper
