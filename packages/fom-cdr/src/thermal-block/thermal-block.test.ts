import { createRegistry, MODEL, SAMPLING, STEADY_GRID } from '@subspan/core'
import steady from '@subspan/integrator-steady'
import { gather } from '@subspan/linalg'
import { simulate } from '@subspan/study'
import { expect, it } from 'vitest'
import cdr from '../index'

const registry = createRegistry([cdr, steady])

it('adds the resistances of layers in series', async () => {
  const model = { use: 'thermal-block', blocks: [2, 2], cells: 3, probes: { middle: [0.2, 0.5] } }
  const parameters = { k1: 2, k2: 2, k3: 0.25, k4: 0.25 }
  const task = { model, integrator: { use: 'steady' }, grid: STEADY_GRID, parameters }
  const { outputs } = await simulate(registry, task)
  expect(outputs.middle[0]).toBeCloseTo(0.5 / 0.25, 12)
  expect(outputs.compliance[0]).toBeCloseTo(0.5 / 0.25 + 0.5 / 2, 12)
})

it('samples the rows of the whole', async () => {
  const model = await registry.create(MODEL, { use: 'thermal-block', cells: 2 })
  const parameters = { ...model.parameters, k1: 3, k5: 0.2 }
  const state = Float64Array.from({ length: model.size }, (_, i) => Math.sin(i))
  const rows = Int32Array.of(47, 2, 16)
  const sampled = SAMPLING.require(model).sample(rows)
  const [whole, part] = [new Float64Array(model.size), new Float64Array(3)]
  model.setParameters(parameters)
  model.rate(0, state, whole)
  sampled.setParameters(parameters)
  sampled.rate(0, gather(state, sampled.stencil), part)
  expect(part).toEqual(gather(whole, rows))
})

it('refuses the wrong number of conductivities', () =>
  expect(registry.create(MODEL, { use: 'thermal-block', conductivity: [1, 2] })).rejects.toThrow(
    'There are 9 blocks',
  ))
