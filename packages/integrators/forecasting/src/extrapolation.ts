import type { FirstGuess } from '@subspan/core'
import { addScaled } from '@subspan/linalg'

/**
 * w^n = sum_i (-1)^(i+1) binomial(k, i) w^(n-i), i = 1..k, for each stage alone. k is `memory`, or
 * the number of steps so far; k = 0 gives zero.
 */
export function extrapolation(memory: number, stages: number): FirstGuess {
  const past: Float64Array[] = []
  const depth = memory * stages
  let solves = 0
  return {
    restart() {
      solves = 0
    },
    suggest(unknown) {
      const count = Math.min(memory, Math.floor(solves / stages))
      if (count === 0 && memory > 0) return false
      unknown.fill(0)
      let weight = -1
      for (let i = 1; i <= count; i++) {
        weight *= -(count - i + 1) / i
        addScaled(unknown, weight, past[(solves - i * stages) % depth])
      }
      return true
    },
    accept(unknown) {
      if (memory === 0) return
      const slot = solves++ % depth
      past[slot] ??= new Float64Array(unknown.length)
      past[slot].set(unknown)
    },
  }
}
