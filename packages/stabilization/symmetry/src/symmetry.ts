import { type Provider, type Stabilizer, SYMMETRIC_FORM } from '@subspan/core'
import * as z from 'zod'

/** In the product of the symmetrizer H, convection is skew but for what crosses the boundary. */
export const symmetry: Provider<Stabilizer> = {
  id: 'symmetry',
  summary: 'The energy inner product of linear waves, in which no basis can make them grow.',
  citation:
    'Barone, Kalashnikova, Segalman and Thornquist, "Stable Galerkin reduced order models for linearized compressible flow", eqs. (26) and (27).',
  options: z.strictObject({}),
  needs: [SYMMETRIC_FORM],
  create: () => ({ innerProduct: (model) => SYMMETRIC_FORM.require(model).product() }),
}
