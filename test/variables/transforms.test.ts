import { ACCUMULATION, changeVariables, JACOBIAN, MODEL, SAMPLING, VARIABLES } from '@subspan/core'
import { distance, gather, norm, sparseApply } from '@subspan/linalg'
import { describe, expect, it } from 'vitest'
import { PULSE, registry } from './gas.fixture'

const PLANE = {
  ...PULSE,
  domain: [
    [0, 1],
    [0, 1],
  ],
  cells: [4, 3],
  initial: { rho: '1 + x*y', u: 'x + 0.1', v: '-y', p: '2 + x' },
  probes: {},
}

function resultOf(apply, input, size = input.length) {
  const out = new Float64Array(size)
  apply(input, out)
  return out
}

/** The relative gap between a Jacobian and central differences, along one direction. */
function slopeError(apply, jacobian, at) {
  const direction = at.map((value, i) => (Math.abs(value) + 1e-3) * Math.sin(3 * i + 1))
  const [ahead, behind] = [1e-6, -1e-6].map((step) =>
    resultOf(
      apply,
      at.map((value, i) => value + step * direction[i]),
    ),
  )
  const exact = resultOf((x, out) => sparseApply(jacobian(at), x, out), direction)
  return (
    distance(
      exact,
      ahead.map((value, i) => (value - behind[i]) / 2e-6),
    ) / norm(exact)
  )
}

describe.each([
  ['primitive', PULSE],
  ['entropy', PULSE],
  ['primitive', PLANE],
  ['entropy', PLANE],
  ['primitive', { use: 'flame', cells: 30 }],
])('%s variables of $use', (name, spec) => {
  async function setUp() {
    const model = await registry.create(MODEL, spec)
    const state = resultOf((_, out) => model.initialState(out), [], model.size)
    const set = VARIABLES.require(model)[name]
    return { model, state, set, values: resultOf(set.fromState.apply, state) }
  }

  it('map back, and have the Jacobians of their maps', async () => {
    const { state, set, values } = await setUp()
    expect(distance(resultOf(set.toState.apply, values), state) / norm(state)).toBeLessThan(1e-13)
    expect(slopeError(set.toState.apply, set.toState.jacobian, values)).toBeLessThan(1e-7)
    expect(slopeError(set.fromState.apply, set.fromState.jacobian, state)).toBeLessThan(1e-6)
  })

  it('give a changed model that can be differentiated and sampled', async () => {
    const { model, values } = await setUp()
    const changed = changeVariables(model, { name })
    const rate = (at, out) => changed.rate(0, at, out)
    const uneven = values.map((value, i) => value * (1 + 0.01 * Math.cos(i * i)))
    expect(slopeError(rate, (at) => JACOBIAN.require(changed).at(0, at), uneven)).toBeLessThan(1e-5)

    const rows = Int32Array.of(2, 7, 20)
    const part = SAMPLING.require(changed).sample(rows)
    const local = gather(uneven, part.stencil)
    expect(resultOf((at, out) => part.rate(0, at, out), local, 3)).toEqual(
      gather(resultOf(rate, uneven), rows),
    )
    expect(resultOf(ACCUMULATION.require(part).apply, local, 3)).toEqual(
      gather(resultOf(ACCUMULATION.require(changed).apply, uneven), rows),
    )
  })
})

it('names the cell whose entropy variables stand for no state', async () => {
  const model = await registry.create(MODEL, PULSE)
  const values = new Float64Array(model.size).fill(-1)
  values[3 * 5 + 2] = 0.1
  expect(VARIABLES.require(model).entropy.check(values)).toMatchObject({
    cause: 'negative temperature',
    index: 5,
  })
})
