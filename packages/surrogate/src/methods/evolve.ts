import { InputError, type StepFailure, type SurrogateData, type Trajectory } from '@subspan/core'
import { columnRange, matrix, norm } from '@subspan/linalg'

const RUNAWAY_FACTOR = 1000

export function requireHistory({ times }: SurrogateData, least: number, method: string): void {
  if (times.length >= least) return
  throw new InputError(`${method} needs ${least} snapshots in time, and has ${times.length}.`, {
    fix: 'Give more, or use interpolation.',
  })
}

/** Saves `state` at each time, as `advance` moves it. `size` is the largest norm in the data. */
export function evolve(
  state: Float64Array,
  times: Float64Array,
  size: number,
  advance: (from: number, to: number) => StepFailure | undefined,
): Trajectory {
  const states = matrix(state.length, times.length)
  const runaway: StepFailure = {
    status: 'diverged',
    cause: 'the state grew a thousand times beyond the training data',
  }
  states.data.set(state)
  for (let step = 1; step < times.length; step++) {
    const fault =
      advance(times[step - 1], times[step]) ??
      (norm(state) <= RUNAWAY_FACTOR * size ? undefined : runaway)
    if (fault) {
      return {
        times: times.subarray(0, step),
        states: columnRange(states, 0, step),
        iterations: 0,
        failure: { ...fault, step, time: times[step] },
      }
    }
    states.data.set(state, step * state.length)
  }
  return { times, states, iterations: 0 }
}
