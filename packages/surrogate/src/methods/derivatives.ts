import { addScaled, column, type Matrix } from '@subspan/linalg'

export const STENCIL = 5

/** The slope at snapshot j of the quartic through its nearest five, at any spacing. */
export function slopeAt(times: Float64Array, states: Matrix, j: number): Float64Array {
  const first = Math.max(0, Math.min(j - (STENCIL >> 1), states.cols - STENCIL))
  const others = Array.from({ length: STENCIL }, (_, k) => first + k).filter((k) => k !== j)
  const slope = new Float64Array(states.rows)
  for (const k of others) {
    let weight = 1 / (times[k] - times[j])
    for (const m of others) if (m !== k) weight *= (times[j] - times[m]) / (times[k] - times[m])
    addScaled(slope, weight, column(states, k))
    addScaled(slope, -weight, column(states, j))
  }
  return slope
}
