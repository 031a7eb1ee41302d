import type { StepFailure, Stepper } from '@subspan/core'

const STEPS_PER_REVIEW = 5
const CHANGE = 0.1
const MOST_RETRIES = 12

export interface StepControl {
  readonly firstStep: number
  /** No step passes this time. */
  readonly end: number
  /** Told the length of each step that is accepted. */
  readonly onStep?: (step: number) => void
}

/**
 * Seeks the step with the fewest sweeps for each unit of time: every five steps it changes by 10%,
 * and turns round if the cost rose. A failed step is tried again at half the length. The times
 * that are asked for are interpolated linearly, so a step may span several of them.
 *
 * Cizmas et al., "Acceleration techniques for reduced-order models based on proper orthogonal
 * decomposition", section 5.4, gives the size and period of the changes; the rule is ours.
 */
export function controlledStepper(inner: Stepper, control: StepControl): Stepper {
  const { firstStep, end, onStep } = control
  const state = new Float64Array(inner.state.length)
  const before = new Float64Array(state.length)
  let reached: number | undefined
  let taken = 0
  let length = firstStep
  let direction = 1
  let lastCost = Number.POSITIVE_INFINITY
  let stepsSinceReview = 0
  let sweepsAtReview = 0

  function review(): void {
    const cost = (inner.iterations - sweepsAtReview) / length
    if (cost > lastCost) direction = -direction
    length *= 1 + direction * CHANGE
    lastCost = cost
    stepsSinceReview = 0
    sweepsAtReview = inner.iterations
  }

  function stepFrom(time: number): StepFailure | undefined {
    before.set(inner.state)
    for (let retry = 0; ; retry++) {
      taken = end - time < 1.001 * length ? end - time : length
      const failure = inner.advance(time, taken)
      if (!failure) break
      if (retry === MOST_RETRIES) return failure
      inner.restart(before)
      length = taken / 2
    }
    onStep?.(taken)
    if (++stepsSinceReview === STEPS_PER_REVIEW) review()
    return undefined
  }

  return {
    state,
    get iterations() {
      return inner.iterations
    },
    restart(initial) {
      inner.restart(initial)
      state.set(initial)
      reached = undefined
      length = firstStep
      direction = 1
      lastCost = Number.POSITIVE_INFINITY
      stepsSinceReview = 0
      sweepsAtReview = inner.iterations
    },
    advance(time, step) {
      reached ??= time
      while (reached < time + step * (1 - 1e-6)) {
        const failure = stepFrom(reached)
        if (failure) return failure
        reached += taken
      }
      const back = Math.max(0, reached - time - step) / taken
      const after = inner.state
      for (let i = 0; i < state.length; i++) state[i] = after[i] + back * (before[i] - after[i])
      return undefined
    },
  }
}
