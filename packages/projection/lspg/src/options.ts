import { INTERPOLATOR } from '@subspan/core'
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
    .max(1_000_000)
    .optional()
    .describe('Take exactly this many iterations in each solve, with no test of convergence.'),
  lineSearch: z.boolean().default(true).describe('Halve a step until the residual norm falls.'),
  solver: z
    .enum(['qr', 'frozen'])
    .default('qr')
    .describe(
      '`frozen` keeps the factors of the normal equations while they converge fast. It finds the same minimum, at less cost for many modes and short steps.',
    ),
  pseudoTime: z
    .strictObject({
      form: z
        .enum(['reduced', 'full', 'minimized'])
        .describe(
          'Where the term is added: to the reduced equations, to the full ones before they are projected, or to the residual that each iteration minimises. The last moves the solution.',
        ),
      ratio: z.number().positive().describe('The time step over the pseudo-time step.'),
    })
    .optional()
    .describe('Damps each Gauss-Newton iteration by a step in pseudo-time.'),
  stages: z
    .enum(['sequential', 'coupled', 'unprojected'])
    .optional()
    .describe(
      'Minimise the residuals of Runge-Kutta stages one by one, or all at once. One by one by default, if the tableau allows. After a change of variables, `unprojected` takes explicit stages in the full space and minimises once a step.',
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
  conservative: z
    .boolean()
    .default(false)
    .describe(
      "Constrain each field's residual to sum to zero over the domain. Takes no hyper-reduction.",
    ),
  guess: INTERPOLATOR.part
    .optional()
    .describe(
      'Start a steady solve from the training coordinates, interpolated over the parameters, and not from the initial state.',
    ),
  guessFrom: z
    .enum(['projected', 'reduced'])
    .default('projected')
    .describe(
      "The training coordinates: the best fits to the full solutions, or the reduced model's own solutions.",
    ),
  diagnostics: z
    .boolean()
    .default(false)
    .describe(
      'Add charts to the report that help to choose the time step, and one of how much a step magnifies errors.',
    ),
})

export type Options = z.output<typeof options>
