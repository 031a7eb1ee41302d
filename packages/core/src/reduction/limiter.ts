import { defineCapability } from '../model/capability'
import type { Model } from '../model/model'
import type { Limiter, Stabilizer } from './stabilizer'

/** Makes a limiter, for any whole cells, that raises what must be positive to at least `floor`. */
export const CLIPPING = defineCapability<(floor: number) => Limiter>(
  'clipping',
  'a repair for impossible states',
)

/** The limiters of these stabilizers, one after another; undefined if none has one. */
export function limiterOf(
  stabilizers: readonly Stabilizer[],
  model: Model,
  entries?: Int32Array,
): Limiter | undefined {
  const limiters = stabilizers.flatMap((stabilizer) => stabilizer.limit?.(model, entries) ?? [])
  if (limiters.length <= 1) return limiters[0]
  return (state) => {
    let changed = false
    for (const limiter of limiters) changed = limiter(state) || changed
    return changed
  }
}
