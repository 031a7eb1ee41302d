import { InputError } from '../errors/input-error'

/** Times within this share of a step from equal spacing were written with few digits. */
const ROUNDING = 0.01
const EQUAL = 1e-6
const MOST_STEPS = 1e7

/** The longest stretch of sorted values that lie within this share of each other. */
function largestGroup(sorted: Float64Array, share: number): Float64Array {
  let group = sorted.subarray(0, 0)
  for (let low = 0, high = 0; low < sorted.length; low++) {
    while (high < sorted.length && sorted[high] <= (1 + share) * sorted[low]) high++
    if (high - low > group.length) group = sorted.subarray(low, high)
  }
  return group
}

/**
 * The step of rising times that may have gaps, bursts, rounding or a short last step, and the share
 * of it by which a spacing may differ and still be that step. Undefined if no spacing is usual, as
 * under an adaptive step.
 */
export function usualStep(times: Float64Array): { step: number; slack: number } | undefined {
  const count = times.length - 1
  if (count < 1) return undefined
  const mean = (times[count] - times[0]) / count
  const spacings = times.subarray(1).map((time, j) => time - times[j])
  const alike = largestGroup(spacings.sort(), 2 * ROUNDING)
  const equal = largestGroup(alike, EQUAL)
  const meanOf = (some: Float64Array): number => some.reduce((a, b) => a + b) / some.length
  if (equal.length === count) return { step: mean, slack: 2 * EQUAL }
  if (times.every((time, j) => Math.abs(time - times[0] - j * mean) <= ROUNDING * mean))
    return { step: mean, slack: 2 * ROUNDING }
  if (alike.length < 2 || 3 * alike.length < count) return undefined
  return equal.length >= 0.9 * alike.length
    ? { step: meanOf(equal), slack: 2 * EQUAL }
    : { step: meanOf(alike), slack: 2 * ROUNDING }
}

/**
 * The same times, and then more at their usual step until they reach `end`. The new ones are whole
 * steps from the first time, so a short last step does not shift them.
 *
 * @throws InputError if that takes over ten million steps.
 */
export function continueTimes(times: Float64Array, end: number): Float64Array {
  if (times.length < 2) return times
  const [first, last] = [times[0], times[times.length - 1]]
  const usual = usualStep(times)?.step
  const step = usual ?? (last - first) / (times.length - 1)
  if (end <= last + 1e-3 * step) return times
  const origin = first + step * Math.floor((last - first) / step + 2 * ROUNDING)
  const more = Math.max(1, Math.ceil((end - origin) / step - 1e-3))
  if (more > MOST_STEPS)
    throw new InputError(`That is over ${MOST_STEPS} steps.`, { fix: 'Give an earlier time.' })
  return Float64Array.from(
    { length: times.length + more },
    (_, j) => times[j] ?? origin + (j + 1 - times.length) * step,
  )
}
