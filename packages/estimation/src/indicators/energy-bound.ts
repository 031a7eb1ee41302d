import { COERCIVITY, type Indicator, POLYNOMIAL, type Provider } from '@subspan/core'
import * as z from 'zod'
import {
  type AffineResidual,
  affineParts,
  checkAffine,
  loadAffineResidual,
} from '../bounds/affine-residual'

const options = z.strictObject({
  coercivity: z
    .boolean()
    .default(true)
    .describe("Divide by the root of the coercivity constant; if false, the residual's dual norm."),
})

export const energyBoundIndicator: Provider<Indicator<AffineResidual>, typeof options> = {
  id: 'energy-bound',
  summary: 'The reduced-basis bound on the error in the energy norm, for affine coercive problems.',
  citation:
    'Rozza, Huynh and Patera, "Reduced basis approximation and a posteriori error estimation for affinely parametrized elliptic coercive partial differential equations", Arch. Comput. Methods Eng. 15, 2008.',
  options,
  needs: [POLYNOMIAL, COERCIVITY],
  create: (settings, { linalg }) => ({
    check: checkAffine,
    train(training) {
      const { factors, normFactor } = affineParts(linalg, training)
      return { factors, normFactor }
    },
    load(trained, { model }) {
      const residual = loadAffineResidual(linalg, trained, model)
      const coercivity = COERCIVITY.require(model)
      return (solution) => {
        const lower = settings.coercivity ? coercivity.constants(solution.parameters).lower : 1
        return residual(solution).dualNorm / Math.sqrt(lower)
      }
    },
  }),
}
