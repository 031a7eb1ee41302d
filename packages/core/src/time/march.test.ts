import { expect, test } from 'vitest'
import { interleavedFields } from '../model/model'
import { march, STEADY_GRID, stateCheck } from './march'
import { describeFailure, stateAt } from './trajectory'

/** Its state is (t, value(t), ...) exactly. */
function clock(value = (time) => 2 * time) {
  const state = new Float64Array(4)
  return {
    state,
    iterations: 0,
    restart: (initial) => state.set(initial),
    advance: (time, step) => state.set([time + step, 0, 0, value(time + step)]),
  }
}

const grid = { start: 1, step: 0.5, steps: 5, saveEvery: 2, steady: false }
const initial = Float64Array.of(1, 0, 0, 2)

test('saves the first state, every n-th and the last', () => {
  const trajectory = march(clock(), initial, grid)
  expect([...trajectory.times]).toEqual([1, 2, 3, 3.5])
  expect([...stateAt(trajectory, 3.25)]).toEqual([3.25, 0, 0, 6.5])
  expect(stateAt(trajectory, 9)[0]).toBe(3.5)
})

test('a steady solve saves its solution alone', () => {
  expect([
    ...march(
      clock(() => 7),
      initial,
      STEADY_GRID,
    ).states.data,
  ]).toEqual([0, 0, 0, 7])
})

test('divergence gives the step, the place and the trajectory so far', () => {
  const check = stateCheck({ fields: interleavedFields(['h', 'q'], 2) })
  const { times, failure } = march(
    clock((time) => 1 / (2.5 - time)),
    initial,
    grid,
    { check },
  )
  expect([...times]).toEqual([1, 2])
  expect(describeFailure(failure)).toBe(
    'diverged at step 3 (t = 2.5): a value is not finite in q at index 1',
  )
})
