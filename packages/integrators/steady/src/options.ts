import { newtonOptions } from '@subspan/core'
import * as z from 'zod'

export const options = z.strictObject({
  method: z
    .enum(['auto', 'newton', 'pseudo-transient'])
    .default('auto')
    .describe("`auto` tries Newton's method, and starts again in pseudo-time if that stalls."),
  tolerance: z
    .number()
    .positive()
    .default(1e-10)
    .describe(
      'Stops at a residual this small relative to the first, or a Newton step this small relative to the state.',
    ),
  maxIterations: z.int().positive().default(500).describe('Linear solves allowed in all.'),
  cfl: z
    .number()
    .positive()
    .default(1)
    .describe('The first pseudo-time step, in units of the fastest time scale of each cell.'),
  growth: z
    .number()
    .gt(1)
    .default(2)
    .describe('The factor on the pseudo-time step after each undamped update.'),
  linearSolver: z
    .enum(['direct', 'gmres'])
    .default('direct')
    .describe('Sparse LU, or restarted GMRES with ILU(0), which needs less memory.'),
  linearTolerance: newtonOptions.linearTolerance,
})

export type Options = z.output<typeof options>
