import { InputError, type Provider, type Stabilizer, VARIABLES } from '@subspan/core'
import * as z from 'zod'
import { flameLimiter, limiterOptions } from './limiters'

const options = z.strictObject({
  variables: z
    .string()
    .default('primitive')
    .describe('The set of variables that the basis spans, among those that the model offers.'),
  scaleVariables: z
    .boolean()
    .default(true)
    .describe('Divide each variable by the root mean square of its centred snapshots.'),
  scaleEquations: z
    .boolean()
    .default(true)
    .describe('Divide each equation by the same measure of its conserved quantity.'),
  form: z
    .enum(['conservative', 'non-conservative'])
    .default('conservative')
    .describe(
      'The equations that are reduced: those of the full model, or, as a baseline, the same solved for the rates of the new variables.',
    ),
  ...limiterOptions,
})

export const mpLsvt: Provider<Stabilizer, typeof options> = {
  id: 'mp-lsvt',
  summary:
    'A basis for other variables, such as the primitive ones, under least squares of the scaled conservative residual.',
  citation:
    'Huang, Wentland, Duraisamy and Merkle, "Model reduction for multi-scale transport problems using model-form preserving least-squares projections with variable transformation", eqs. (36) to (47) and (80) to (84).',
  options,
  needs: [VARIABLES],
  create({ variables, scaleVariables, scaleEquations, form, ...limits }) {
    const { temperature, species } = limits
    if (temperature && temperature[0] >= temperature[1])
      throw new InputError('The lower limit must come first.', { path: ['temperature'] })
    return {
      variables: () => ({ name: variables, form, scaleVariables, scaleEquations }),
      ...((temperature || species) && {
        limit: (model, entries) => flameLimiter(limits, model, entries),
      }),
    }
  },
}
