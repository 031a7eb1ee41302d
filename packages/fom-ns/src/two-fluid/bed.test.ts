import { ADMISSIBILITY, createRegistry, INTEGRATOR, MODEL, march, stateCheck } from '@subspan/core'
import integrator from '@subspan/integrator-segregated'
import { column } from '@subspan/linalg'
import { expect, it } from 'vitest'
import plugin from '../index'
import { drag, solidsModulus, solidsPressure } from './closures'

const registry = createRegistry([plugin, integrator])

async function run(options, steps) {
  const model = await registry.create(MODEL, { use: 'fluidized-bed', jetStart: 0, ...options })
  const stepper = (await registry.create(INTEGRATOR, 'segregated')).stepper(model)
  const initial = new Float64Array(model.size)
  model.initialState(initial)
  const grid = { start: 0, step: 0.0025, steps, saveEvery: steps, steady: false }
  const { states, failure } = march(stepper, initial, grid, { check: stateCheck(model) })
  expect(failure).toBeUndefined()
  const last = model.fields.map(({ name, offset, count }) => [
    name,
    column(states, 1).subarray(offset, offset + count),
  ])
  return Object.fromEntries(last)
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length

it('keeps its solids, passes all the gas, and stays symmetric about the jet', async () => {
  const last = await run({ cells: [9, 19], jet: 40 }, 30)
  expect((1 - mean(last.void)) * 76.5).toBeCloseTo(0.6 * 14.7, 10)
  expect(mean(last.vg.subarray(-9))).toBeCloseTo(1 + (39 * 1.016) / 25.4, 4)
  for (let i = 0; i < 9; i++) expect(last.p[i] / last.p[8 - i]).toBeCloseTo(1, 5)
})

it("has Ergun's pressure gradient within a packed bed", async () => {
  const last = await run({ cells: [1, 76], inflow: 3, jet: 3 }, 200)
  const voidage = (last.void[5] + last.void[6]) / 2
  const solids = 1 - voidage
  const ergun =
    ((150 * 1.8e-4 * solids * 3) / 0.05 + 1.75 * 1.186e-3 * 9) * (solids / (0.05 * voidage ** 3))
  expect((last.p[5] - last.p[6]) / (76.5 / 76) / ergun).toBeCloseTo(1, 3)
})

it("has Stokes's drag on lone slow particles", () => {
  const materials = { gasDensity: 1e-3, gasViscosity: 2e-4, particleDiameter: 0.05 }
  expect(drag(materials, 1e-9, 0) / 1e-9).toBeCloseTo((18 * 2e-4) / 0.05 ** 2, 6)
})

it('has the slope of the solids pressure as their modulus', () => {
  const slope = (solidsPressure(0.6 + 1e-7) - solidsPressure(0.6 - 1e-7)) / 2e-7
  expect(solidsModulus(0.6) / slope).toBeCloseTo(1, 6)
})

it.each([1.001, 0.3])('rejects a void fraction of %f', async (value) => {
  const model = await registry.create(MODEL, { use: 'fluidized-bed', cells: [2, 4] })
  const state = new Float64Array(model.size).fill(0.5).fill(value, 3, 4)
  expect(ADMISSIBILITY.require(model).check(state)).toMatchObject({ field: 'void', index: 3 })
})
