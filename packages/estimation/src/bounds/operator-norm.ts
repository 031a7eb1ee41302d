import type { Random } from '@subspan/core'
import { norm, scale } from '@subspan/linalg'

const ITERATIONS = 50

/** The largest eigenvalue of a positive semi-definite map, from below, by the power method. */
export function largestEigenvalue(
  size: number,
  random: Random,
  applyInPlace: (x: Float64Array) => void,
): number {
  const x = Float64Array.from({ length: size }, () => random.normal())
  let length = norm(x)
  for (let iteration = 0; iteration < ITERATIONS && length > 0; iteration++) {
    scale(x, 1 / length)
    applyInPlace(x)
    length = norm(x)
  }
  return length
}
