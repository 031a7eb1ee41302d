import type { Provider, Stabilizer } from '@subspan/core'
import * as z from 'zod'

const options = z.strictObject({
  rate: z.number().min(0).max(30).default(10).describe('The weight is exp(rate x), x in [0, 1].'),
})

/** A front is pulled by the small values ahead of it, which a plain POD all but ignores. */
export const leadingEdge: Provider<Stabilizer, typeof options> = {
  id: 'leading-edge',
  summary: 'Weighs errors more the further to the right they lie.',
  options,
  create: ({ rate }) => ({
    innerProduct: ({ size }) =>
      Float64Array.from({ length: size }, (_, i) => Math.exp((rate * (i + 0.5)) / size)),
  }),
}
