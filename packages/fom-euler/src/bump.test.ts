import { OUTPUTS, SCALAR_INPUT } from '@subspan/core'
import { column, distance, gather, norm } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { createModel, initialState, rateOf, run } from './flow.fixture'

const model = await createModel('bump')
const input = SCALAR_INPUT.require(model)

it('starts from a steady flow, and is driven by its signal alone', () => {
  const base = input.baseState()
  const forced = new Float64Array(model.size)
  expect(initialState(model)).toEqual(base)
  expect(norm(rateOf(model, base))).toBeLessThan(2e-11)
  input.rate(base, input.signal(model.parameters, 5), forced)
  expect(norm(forced)).toBeGreaterThan(0.1)
  expect(distance(forced, rateOf(model, base, 5))).toBeLessThan(1e-12)
})

it('has the mid-chord pressure of an independent solver on the same grid', async () => {
  const { times, states } = await run(model, 'forward-euler', 58.8, 2940, 28)
  const [probe] = OUTPUTS.require(model)()
  const pressures = times.map((time, j) =>
    probe.evaluate(time, gather(column(states, j), probe.entries)),
  )
  const developed = pressures.filter((_, j) => times[j] > 29.3)
  expect(Math.abs(pressures[0] - 1.2666)).toBeLessThan(0.001)
  expect(Math.abs((Math.max(...developed) - Math.min(...developed)) / 0.032 - 1)).toBeLessThan(0.1)
})
