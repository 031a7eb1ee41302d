import { addScaled } from '@subspan/linalg'

/** Weights that continue 1, 2, 3 and 4 equally spaced levels by a polynomial. */
const EXTRAPOLATIONS = [[1], [2, -1], [3, -3, 1], [4, -6, 4, -1]]

/** The latest states of a run with equal steps, the newest first. */
export class Levels {
  count = 0
  private readonly states: Float64Array[]
  private step = 0

  constructor(size: number) {
    this.states = EXTRAPOLATIONS.map(() => new Float64Array(size))
  }

  clear(): void {
    this.count = 0
  }

  /** Keeps the state that a step starts from. A change of step forgets those before it. */
  push(state: Float64Array, step: number): void {
    const { states } = this
    if (step !== this.step) this.clear()
    this.step = step
    const oldest = states[states.length - 1]
    for (let j = states.length - 1; j > 0; j--) states[j] = states[j - 1]
    states[0] = oldest
    oldest.set(state)
    this.count = Math.min(states.length, this.count + 1)
  }

  /** out = the sum of weight j times level j, or the newest level while there are too few. */
  combine(weights: readonly number[], out: Float64Array): void {
    if (weights.length > this.count) {
      out.set(this.states[0])
      return
    }
    out.fill(0)
    for (let j = 0; j < weights.length; j++) addScaled(out, weights[j], this.states[j])
  }

  /** A guess of the next state. */
  predict(out: Float64Array): void {
    this.combine(EXTRAPOLATIONS[this.count - 1], out)
  }
}
