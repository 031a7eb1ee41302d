import { axisCount, gridLimit } from '@subspan/discretization-finite-volume'
import * as z from 'zod'

/** For the models that need no kernel: 2 GiB for each field of each state. */
const MOST_CELLS = 2 ** 28

/** The schema of the numbers of cells, or of nodes, along x and y. */
export function gridSize(
  leastX: number,
  leastY: number,
  mostY = MOST_CELLS,
): z.ZodTuple<[z.ZodInt, z.ZodInt], null> {
  return z
    .tuple([axisCount(leastX, MOST_CELLS), axisCount(leastY, mostY)])
    .check(gridLimit(MOST_CELLS))
}
