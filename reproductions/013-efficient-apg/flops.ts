import { type Check, holds } from '../checks'

/** Modes, unknowns, dimensions, and the flops of a first and a second difference together. */
const [r, N, d, w] = [8, 3_253_185, 3, 12 + 18]

/** The totals of Tables 1 to 4, beside Table 7. They count the paper's algorithms, not our code. */
const TABLE_7 = {
  'G-ROM offline': [
    (2 * r ** 3 + (2 * d + 2) * r ** 2 + (5 * d + w + 4) * r + 3 * d + w + 1) * N -
      (r ** 3 + r ** 2 + r),
    6_402_267_496,
  ],
  'eAPG offline': [
    (2 * r ** 4 + (4 * d + 7) * r ** 3 + (11 * d + w + 10) * r ** 2) * N +
      ((14 * d + 2 * w + 12) * r + 8 * d + 2 * w + 3) * N -
      (r ** 4 + 2 * r ** 3 + 2 * r ** 2 + 2 * r),
    76_745_882_071,
  ],
  'G-ROM online': [2 * r ** 3 + 2 * r ** 2 + 3 * r, 1176],
  'eAPG online': [2 * r ** 4 + 2 * r ** 3 + 2 * r ** 2 + 4 * r, 9376],
  'APG online': [(6 * d + 10 * r + 2 * w + 2) * N + 2 * r ** 2 - r, 520_509_720],
}

export async function flopCounts(): Promise<Check[]> {
  return Object.entries(TABLE_7).map(([name, [count, published]]) =>
    holds(`Flops by the paper's formula, ${name}`, count, 'equal', (n) => n === published, {
      published,
    }),
  )
}
