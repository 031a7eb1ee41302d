import { distance, norm } from '@subspan/linalg'

/** One test, for any test runner: `for (const { name, run } of suite) test(name, run)`. */
export interface Check {
  readonly name: string
  /** Rejects with the reason if the check fails. */
  readonly run: () => Promise<void>
}

export function ensure(holds: unknown, reason: string): asserts holds {
  if (!holds) throw new Error(reason)
}

/** |actual - expected| <= tolerance * scale, in the 2-norm. NaN never passes. */
export function ensureClose(
  what: string,
  actual: Float64Array,
  expected: Float64Array,
  tolerance: number,
  scale: number = norm(expected),
): void {
  ensure(
    actual.length === expected.length,
    `${what}: ${actual.length} values, where ${expected.length} were expected.`,
  )
  const gap = distance(actual, expected)
  ensure(
    gap <= tolerance * scale,
    `${what}: a relative difference of ${(gap / scale).toExponential(1)}, above ${tolerance}.`,
  )
}
