import * as z from 'zod'

/** A kernel addresses 2 GiB, and even a scalar law takes 32 bytes of them for each cell. */
const MOST_CELLS = 2 ** 26

/** The schema of the number of cells along one axis of a structured grid. */
export function axisCount(least: number, most = MOST_CELLS): z.ZodInt {
  return z.int().min(least).max(most)
}

/** Limits the product of the counts along all axes of a structured grid. */
export function gridLimit(most = MOST_CELLS): z.core.$ZodCheck<readonly number[]> {
  return z.refine((counts) => counts.reduce((total, count) => total * count, 1) <= most, {
    error: ({ input }) =>
      `A grid of ${(input as number[]).join(' by ')} is too large. Use at most ${most} in all.`,
  })
}
