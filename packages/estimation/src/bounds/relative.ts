import type { Interval } from '@subspan/core'

/** From bounds on |e| to bounds on |e| / |x|, given that |x| is within |e| of `size`. */
export function relativeBounds([low, high]: Interval, size: number): Interval {
  if (high === 0) return [0, 0]
  return [low / (size + low) || 0, size > high ? high / (size - high) : Number.POSITIVE_INFINITY]
}
