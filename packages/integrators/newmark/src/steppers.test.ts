import {
  createRegistry,
  firstOrderForm,
  INTEGRATOR,
  interleavedFields,
  MODEL,
  march,
  SECOND_ORDER,
} from '@subspan/core'
import structures from '@subspan/fom-structure'
import { column, distance, dot, norm, sparseApply, sparseIdentity } from '@subspan/linalg'
import { describe, expect, it } from 'vitest'
import plugin from './index'

const registry = createRegistry([plugin, structures])
const scalar = (value) => ({ ...sparseIdentity(1), values: Float64Array.of(value) })

/** 2 q'' + 0.3 q' + q + q^3 = f, with f such that q = cos t. */
function duffing(secondOrder = true) {
  const mechanics = {
    size: 1,
    mass: () => scalar(2),
    damping: () => scalar(0.3),
    gradient: ([q], out) => out.fill(q + q ** 3),
    tangent: ([q]) => scalar(1 + 3 * q * q),
    force: (t, out) => out.fill(Math.cos(t) ** 3 - Math.cos(t) - 0.3 * Math.sin(t)),
  }
  return {
    ...firstOrderForm(registry.services.linalg, mechanics, () => undefined),
    fields: interleavedFields(['q', 'v'], 1),
    parameters: {},
    initialState: (out) => out.set([1, 0]),
    capabilities: secondOrder ? [SECOND_ORDER.as(mechanics)] : [],
  }
}

async function run(model, part, end, steps) {
  const stepper = (await registry.create(INTEGRATOR, { tolerance: 1e-10, ...part })).stepper(model)
  const initial = new Float64Array(model.size)
  model.initialState(initial)
  const grid = { start: 0, step: end / steps, steps, saveEvery: 1, steady: false }
  const { states, failure } = march(stepper, initial, grid)
  expect(failure).toBeUndefined()
  return states
}

describe('order of accuracy', () => {
  it.each([
    [{ use: 'implicit-midpoint' }, true, 2],
    [{ use: 'implicit-midpoint' }, false, 2],
    [{ use: 'newmark' }, true, 2],
    [{ use: 'newmark', beta: 0 }, true, 2],
    [{ use: 'newmark', beta: 0.5, gamma: 0.9 }, true, 1],
  ])('%o, second-order form %s: %i', async (part, secondOrder, order) => {
    const exact = Float64Array.of(Math.cos(2), -Math.sin(2))
    const error = async (steps) =>
      distance(column(await run(duffing(secondOrder), part, 2, steps), steps), exact)
    expect(Math.log2((await error(200)) / (await error(400)))).toBeCloseTo(order, 1)
  })
})

describe('on the truss', () => {
  async function energyChange(load, part) {
    const model = await registry.create(MODEL, { use: 'truss', bays: 3, load })
    const mechanics = SECOND_ORDER.require(model)
    const states = await run(model, part, 20, 400)
    const momentum = new Float64Array(mechanics.size)
    const energies = Array.from({ length: states.cols }, (_, j) => {
      const velocity = column(states, j).subarray(mechanics.size)
      sparseApply(mechanics.mass(), velocity, momentum)
      return dot(velocity, momentum) / 2 + mechanics.potential(column(states, j))
    })
    return Math.max(...energies.map((energy) => Math.abs(energy / energies[0] - 1)))
  }

  it.each(['implicit-midpoint', 'newmark'])('%s conserves energy', async (use) => {
    expect(await energyChange(1e-3, { use })).toBeLessThan(1e-8)
    expect(await energyChange(100, { use })).toBeLessThan(1e-3)
  })

  it('loses energy at gamma above a half', async () => {
    expect(await energyChange(100, { use: 'newmark', beta: 0.4, gamma: 0.7 })).toBeGreaterThan(0.05)
  })

  it('gives the same states with kept factors', async () => {
    const model = await registry.create(MODEL, { use: 'truss', bays: 3, damping: 0.05 })
    const fresh = await run(model, { use: 'newmark' }, 5, 50)
    const kept = await run(model, { use: 'newmark', factorization: 'reuse' }, 5, 50)
    expect(distance(fresh.data, kept.data)).toBeLessThan(1e-8 * norm(fresh.data))
  })
})
