import {
  createRegistry,
  JACOBIAN,
  MODEL,
  OUTPUTS,
  SAMPLING,
  STABLE_STEP,
  seededRandom,
} from '@subspan/core'
import { addScaled, distance, gather, norm, sparseApply } from '@subspan/linalg'
import { describe, expect, test } from 'vitest'
import plugin from '.'

const registry = createRegistry([plugin])
const random = seededRandom(1)
const randomVector = (length) => Float64Array.from({ length }, () => 1 + random.uniform())

function rateOf(dynamics, state, length = state.length) {
  const out = new Float64Array(length)
  dynamics.rate(0, state, out)
  return out
}

function slopeOf(dynamics, state, direction, length = state.length) {
  const out = new Float64Array(length)
  sparseApply(JACOBIAN.require(dynamics).at(0, state), direction, out)
  return out
}

describe.each([
  [
    { use: 'burgers', cells: 30 },
    { inflow: 1.7, source: 0.4 },
  ],
  [
    { use: 'burgers-2d', cells: 3 },
    { viscosity: 0.1, rotation: -2 },
  ],
  [
    { use: 'burgers-2d', cells: 8 },
    { viscosity: 0.02, rotation: 3 },
  ],
])('%o', (spec, parameters) => {
  test('the Jacobian is the central difference, which is exact for a quadratic', async () => {
    const model = await registry.create(MODEL, spec)
    model.setParameters(parameters)
    const [state, direction] = [randomVector(model.size), randomVector(model.size)]
    const at = (shift) =>
      rateOf(
        model,
        state.map((value, i) => value + shift * direction[i]),
      )
    const difference = at(0.5)
    addScaled(difference, -1, at(-0.5))
    expect(distance(slopeOf(model, state, direction), difference)).toBeLessThan(1e-11)
  })

  test('a sample gives those rows of the rate, Jacobian and initial state', async () => {
    const model = await registry.create(MODEL, spec)
    const rows = Int32Array.of(model.size - 1, 0, 5, 4, 11)
    const sampled = SAMPLING.require(model).sample(rows)
    for (const dynamics of [model, sampled]) dynamics.setParameters(parameters)
    const [state, direction] = [randomVector(model.size), randomVector(model.size)]
    const local = (vector) => gather(vector, sampled.stencil)
    expect(
      distance(rateOf(sampled, local(state), 5), gather(rateOf(model, state), rows)),
    ).toBeLessThan(1e-12)
    expect(slopeOf(sampled, local(state), local(direction), 5)).toEqual(
      gather(slopeOf(model, state, direction), rows),
    )
    const initial = new Float64Array(sampled.stencil.length)
    sampled.initialState(initial)
    model.initialState(state)
    expect(initial).toEqual(local(state))
  })
})

test.each([
  [{ use: 'burgers', cells: 50 }, 1 / (50 * 2)],
  [{ use: 'burgers-2d', cells: 10, viscosity: 0.5 }, 0.1 ** 2 / (4 * 0.5)],
  [{ use: 'burgers-2d', cells: 10, viscosity: 0.01 }, (2 * 0.01) / 8],
])('%o has the textbook step limit', async (spec, limit) => {
  const model = await registry.create(MODEL, spec)
  const state = new Float64Array(model.size).fill(2)
  expect(STABLE_STEP.require(model).at(0, state)).toBeCloseTo(limit, 14)
})

describe('burgers-2d', () => {
  const viscosity = 0.05

  /** Cole-Hopf: (u, v) = -2 viscosity grad(phi) / phi, where phi solves the heat equation. */
  function exact(cells, time) {
    const k = 2 * Math.PI
    const amplitude = Math.exp(-5 * k * k * viscosity * time)
    return Float64Array.from({ length: 2 * cells * cells }, (_, entry) => {
      const x = (k * (((entry >> 1) % cells) + 0.5)) / cells
      const y = (2 * k * (Math.floor((entry >> 1) / cells) + 0.5)) / cells
      const gradient = entry & 1 ? 2 * Math.sin(x) * Math.cos(y) : Math.cos(x) * Math.sin(y)
      const phi = 1.5 + amplitude * Math.sin(x) * Math.sin(y)
      return (-2 * viscosity * k * amplitude * gradient) / phi
    })
  }

  async function errorOn(cells) {
    const model = await registry.create(MODEL, { use: 'burgers-2d', cells, viscosity, rotation: 0 })
    const [end, steps] = [0.05, 200]
    const state = exact(cells, 0)
    for (let step = 0; step < steps; step++) {
      const middle = state.slice()
      addScaled(middle, end / steps / 2, rateOf(model, state))
      addScaled(state, end / steps, rateOf(model, middle))
    }
    return distance(state, exact(cells, end)) / norm(state)
  }

  test('converges to a Cole-Hopf solution at second order', async () => {
    const [coarse, fine] = [await errorOn(32), await errorOn(64)]
    expect(fine).toBeLessThan(5e-3)
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1)
  })

  test('rotation turns a uniform flow clockwise', async () => {
    const model = await registry.create(MODEL, { use: 'burgers-2d', cells: 4, rotation: 2 })
    const state = Float64Array.from({ length: model.size }, (_, entry) => (entry & 1 ? 3 : 1))
    expect(rateOf(model, state)).toEqual(state.map((value) => (value === 1 ? 6 : -2)))
  })

  test('a grid of half a billion unknowns is sampled and probed without being built', async () => {
    const model = await registry.create(MODEL, { use: 'burgers-2d', cells: 16_384 })
    expect(SAMPLING.require(model).sample(Int32Array.of(0, 1)).stencil.length).toBe(10)
    expect(OUTPUTS.require(model)()[0].entries.length).toBe(4)
  })
})
