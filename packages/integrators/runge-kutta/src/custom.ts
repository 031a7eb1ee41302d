import { InputError, newtonOptions, type RungeKuttaScheme } from '@subspan/core'
import * as z from 'zod'
import { sum, tableau } from './tableaus'

export const customOptions = z.strictObject({
  a: z
    .array(z.array(z.number()))
    .min(1)
    .describe('The Butcher matrix, one row for each stage. Short rows are filled with zeros.'),
  b: z.array(z.number()).min(1).describe('The weight of each stage; they must sum to 1.'),
  c: z
    .array(z.number())
    .optional()
    .describe('The time of each stage; the row sums of `a` by default.'),
  ...newtonOptions,
})

/** Admits weights typed as decimals. */
const WEIGHT_SLACK = 1e-6

export function customTableau({ a, b, c }: z.output<typeof customOptions>): RungeKuttaScheme {
  const stages = a.length
  const lengths = [
    { path: ['b'], length: b.length },
    { path: ['c'], length: c?.length ?? stages },
    ...a.map((row, i) => ({ path: ['a', i], length: Math.max(row.length, stages) })),
  ]
  const misfit = lengths.find(({ length }) => length !== stages)
  if (misfit) {
    throw new InputError(
      `This has ${misfit.length} entries, and the tableau has ${stages} stages.`,
      {
        path: misfit.path,
        fix: 'Give one entry for each row of `a`.',
      },
    )
  }
  if (Math.abs(sum(b) - 1) > WEIGHT_SLACK) {
    throw new InputError(`The weights sum to ${sum(b)}, so the scheme solves another equation.`, {
      path: ['b'],
      fix: 'Make them sum to 1.',
    })
  }
  return tableau(a, b, c)
}
