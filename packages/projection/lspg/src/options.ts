import * as z from 'zod'

export const options = z.strictObject({
  tolerance: z
    .number()
    .positive()
    .default(1e-6)
    .describe('Gauss-Newton stops at a step this small, relative to the size of the coordinates.'),
  maxIterations: z
    .int()
    .positive()
    .default(50)
    .describe('Gauss-Newton iterations allowed in one solve.'),
  iterations: z
    .int()
    .positive()
    .optional()
    .describe('Take exactly this many iterations in each solve, with no test of convergence.'),
  lineSearch: z.boolean().default(true).describe('Halve a step until the residual norm falls.'),
  solver: z
    .enum(['qr', 'frozen'])
    .default('qr')
    .describe(
      '`frozen` keeps the factors of the normal equations while they converge fast. It finds the same minimum, at less cost for many modes and short steps.',
    ),
  stages: z
    .enum(['sequential', 'coupled'])
    .optional()
    .describe(
      'Minimise the residuals of Runge-Kutta stages one by one, or all at once. One by one by default, if the tableau allows.',
    ),
  form: z
    .enum(['discrete', 'ode'])
    .default('discrete')
    .describe(
      '`ode` integrates the step-dependent differential equation whose discretization is LSPG.',
    ),
  weight: z
    .union([z.record(z.string(), z.number().positive()), z.array(z.array(z.number())).min(1)])
    .optional()
    .describe(
      'Minimise |A r|, with A given as a factor for each named field, or as the rows of a matrix. A matrix takes no hyper-reduction.',
    ),
  diagnostics: z
    .boolean()
    .default(false)
    .describe('Add charts to the report that help to choose the time step.'),
})

export type Options = z.output<typeof options>
