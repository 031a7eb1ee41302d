import { definePlugin, INTEGRATOR } from '@subspan/core'
import * as z from 'zod'
import { name, version } from '../package.json'
import { extrapolation } from './extrapolation'
import { CITATION, forecasting } from './forecasting'
import { createInner, guided, implicitStages, innerIntegrator } from './guided'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(INTEGRATOR, forecasting)
    registrar.add(INTEGRATOR, {
      id: 'extrapolation',
      summary: "Starts Newton's iterations from a polynomial through the latest steps.",
      citation: `${CITATION}.`,
      options: z.strictObject({
        integrator: innerIntegrator,
        memory: z
          .int()
          .nonnegative()
          .max(30)
          .default(2)
          .describe('Steps that the polynomial passes through: 0 guesses zero, 1 the last value.'),
      }),
      async create({ integrator, memory }, { registry }) {
        const inner = await createInner(registry, integrator)
        return guided(inner, () => extrapolation(memory, implicitStages(inner)))
      },
    })
  },
})
