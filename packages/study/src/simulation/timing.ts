import type { Registry } from '@subspan/core'

export interface Timed<T> {
  readonly result: T
  readonly seconds: number
}

export function timed<T>({ services: { clock } }: Registry, work: () => T): Timed<T> {
  const start = clock()
  const result = work()
  return { result, seconds: clock() - start }
}

const REPEAT_BUDGET_SECONDS = 0.25
const MAX_RUNS = 20
/** A first run below this is repeated at least once. Compiling is a small share of a longer one. */
const COLD_SECONDS = 2

/**
 * Repeats a short run and keeps the fastest, since a first run mostly measures the JIT compiler.
 * Full and reduced models are timed by this same rule.
 */
export function fastestOf<T extends { readonly seconds: number }>(run: () => T): T {
  let best = run()
  let spent = best.seconds
  for (let runs = 1; runs < MAX_RUNS; runs++) {
    if (spent >= (runs === 1 ? COLD_SECONDS : REPEAT_BUDGET_SECONDS)) break
    const next = run()
    spent += next.seconds
    if (next.seconds < best.seconds) best = next
  }
  return best
}
