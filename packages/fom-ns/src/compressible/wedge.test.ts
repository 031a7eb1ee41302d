import { OUTPUTS } from '@subspan/core'
import { expect, it } from 'vitest'
import { createModel, solveSteady } from './flow.fixture'

it('has the loads of an independent solver', async () => {
  const model = await createModel('wedge')
  const { state } = await solveSteady(model)
  const [heat, force] = OUTPUTS.require(model)().map((output) =>
    output.evaluate(0, state.subarray(0, output.entries.length)),
  )
  // That solver's 12.70 N/m leaves out the normal viscous stress, 4/3 mu dv/dy.
  const mu = (1.458e-6 * 300 ** 1.5) / 410.4
  let stress = 0
  for (let i = 0; i < 24; i++)
    stress += ((4 / 3) * mu * (state[4 * i + 2] / state[4 * i])) / (0.6e-3 / 64)
  expect(heat).toBeCloseTo(3580, 0)
  expect(force + stress * (2e-3 / 24) * Math.sin(Math.PI / 18)).toBeCloseTo(12.7, 2)
})

it.each([
  { mach: 6, density: 0.04 },
  { mach: 6, density: 0.06 },
  { mach: 8, density: 0.04 },
  { mach: 8, density: 0.06 },
  { mach: 8, angle: 15, viscousTerms: 'all' },
  { mach: 8, order: 2, cells: [12, 16] },
  { mach: 8, flux: 'hllc', cells: [12, 16] },
])('converges from the free stream at %j', async (options) => {
  const { iterations } = await solveSteady(await createModel({ use: 'wedge', ...options }))
  expect(iterations).toBeLessThan(40)
})
