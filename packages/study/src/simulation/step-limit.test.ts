import { createRegistry, definePlugin, interleavedFields, MODEL, STABLE_STEP } from '@subspan/core'
import euler from '@subspan/fom-euler'
import multistep from '@subspan/integrator-multistep'
import rungeKutta from '@subspan/integrator-runge-kutta'
import { expect, it } from 'vitest'
import * as z from 'zod'
import { simulate } from './simulate'
import { sweep } from './sweep'

/** dx/dt = -speed x, for which forward Euler is stable up to a step of 2 / speed. */
function decay() {
  let speed = 1
  return {
    size: 1,
    fields: interleavedFields(['x'], 1),
    parameters: { speed },
    setParameters(values) {
      speed = values.speed
    },
    initialState: (out) => out.fill(1),
    rate: (_time, [x], out) => out.fill(-speed * x),
    capabilities: [STABLE_STEP.as({ at: () => 2 / speed })],
  }
}

const fixture = definePlugin({
  name: 'fixture',
  version: '0',
  register: (registrar) =>
    registrar.add(MODEL, {
      id: 'decay',
      summary: 'Decay.',
      options: z.strictObject({}),
      create: decay,
    }),
})

async function warningsOf(use: string, step: number) {
  const warnings: string[] = []
  const logger = { warn: (message) => warnings.push(message), note() {} }
  const registry = createRegistry([fixture, multistep, rungeKutta], { logger })
  const grid = { start: 0, step, steps: 4, saveEvery: 1, steady: false }
  const tasks = [9, 10].map((speed) => ({
    model: { use: 'decay' },
    integrator: { use },
    grid,
    parameters: { speed },
  }))
  await sweep(registry, tasks)
  return warnings
}

it.each([
  ['forward-euler', 0.2],
  ['ssp-rk3', 0.251],
  ['rk4', 0.278],
])('%s warns once, with the tightest limit', async (use, limit) => {
  expect(await warningsOf(use, 0.99 * limit)).toEqual([])
  expect(await warningsOf(use, 0.5)).toEqual([expect.stringContaining(`limit, ${limit} at t = 0.`)])
})

it.each(['backward-euler', 'dormand-prince'])('%s has no limit to warn of', async (use) => {
  expect(await warningsOf(use, 0.5)).toEqual([])
})

it('finds a limit that is passed between the last saved state and a failure', async () => {
  const initial = { rho: 'x <= 0.5 ? 1 : 0.125', u: 0, p: 'x <= 0.5 ? 1 : 0.1' }
  const { failure, unstableStep } = await simulate(createRegistry([euler, rungeKutta]), {
    model: { use: 'euler', domain: [[0, 1]], cells: [100], boundary: 'wall', initial },
    integrator: { use: 'ssp-rk3' },
    grid: { start: 0, step: 0.01, steps: 50, saveEvery: 50, steady: false },
    parameters: {},
  })
  expect(failure?.status).toBe('diverged')
  expect(unstableStep?.time).toBe(0.01)
})
