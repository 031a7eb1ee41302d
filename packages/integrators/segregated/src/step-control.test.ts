import { march } from '@subspan/core'
import { expect, it } from 'vitest'
import { controlledStepper } from './step-control'

/** dx/dt = 1. A step beyond `longest` fails and spoils the state. */
function clock(longest) {
  const state = new Float64Array(1)
  return {
    state,
    iterations: 0,
    restart: (initial) => state.set(initial),
    advance(_time, step) {
      this.iterations++
      state[0] += step
      return step > longest ? { status: 'unconverged', cause: 'too long' } : undefined
    },
  }
}

const grid = { start: 0, step: 0.01, steps: 100, saveEvery: 1, steady: false }

it('grows the step, retries failures, interpolates and lands on the end', () => {
  const steps = []
  const stepper = controlledStepper(clock(0.02), {
    firstStep: 0.005,
    end: 1,
    onStep: (step) => steps.push(step),
  })
  const { times, states, failure } = march(stepper, new Float64Array(1), grid)
  expect(failure).toBeUndefined()
  for (const [i, time] of times.entries()) expect(states.data[i]).toBeCloseTo(time, 12)
  expect(Math.max(...steps)).toBeGreaterThan(0.02 / 1.1)
  expect(steps.reduce((sum, step) => sum + step)).toBeCloseTo(1, 12)
})

it('gives up where no step converges', () => {
  const stepper = controlledStepper(clock(0), { firstStep: 0.005, end: 1 })
  expect(march(stepper, new Float64Array(1), grid).failure).toMatchObject({
    status: 'unconverged',
    step: 1,
  })
})
