import * as z from 'zod'

export const toleranceOption = z
  .number()
  .positive()
  .default(0.1)
  .describe('A prediction whose relative error may be larger than this is flagged as not trusted.')

/** The doubt, if any, that an upper end of the error raises. */
export function toleranceDoubts(upper: number, tolerance: number): string[] {
  if (upper <= tolerance) return []
  const size = Number.isFinite(upper) ? `as large as ${upper.toExponential(1)}` : 'of any size'
  return [`The relative error may be ${size}; the estimator's tolerance is ${tolerance}.`]
}
