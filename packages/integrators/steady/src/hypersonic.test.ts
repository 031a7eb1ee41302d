import { createRegistry, INTEGRATOR, MODEL, march, STEADY_GRID } from '@subspan/core'
import euler from '@subspan/fom-euler'
import { column } from '@subspan/linalg'
import { expect, it } from 'vitest'
import steady from '.'

const registry = createRegistry([steady, euler])
const freeStream = { rho: 1.4, u: 8, p: 1 }
/** Behind the oblique shock of a 15 degree wedge at Mach 8, whose angle is 20.86 degrees. */
const SHOCK_PRESSURE = 1 + (2.8 / 2.4) * ((8 * Math.sin((20.86 * Math.PI) / 180)) ** 2 - 1)
const CELLS = 24

it('finds Mach 8 flow over a wedge from free stream', async () => {
  const model = await registry.create(MODEL, {
    use: 'euler',
    domain: [
      [0, 1],
      [0, 1],
    ],
    cells: [CELLS, 16],
    mapping: { y: 'tan(pi/12)*x*(1 - y) + 0.5*y' },
    boundary: { bottom: 'wall', right: 'outflow', others: { use: 'far-field', ...freeStream } },
    initial: freeStream,
  })
  const initial = new Float64Array(model.size)
  model.initialState(initial)
  const stepper = (await registry.create(INTEGRATOR, 'steady')).stepper(model)
  const { states, failure, iterations } = march(stepper, initial, STEADY_GRID)
  expect(failure).toBeUndefined()
  expect(iterations).toBeLessThan(60)
  const [rho, rhoU, rhoV, energy] = column(states, 0).subarray(4 * (CELLS - 1))
  const pressure = 0.4 * (energy - (rhoU ** 2 + rhoV ** 2) / (2 * rho))
  expect(Math.abs(pressure / SHOCK_PRESSURE - 1)).toBeLessThan(0.02)
})
