import { expect, it } from 'vitest'
import { createModel, initialState, run } from './flow.fixture'

/** The spline of Choi and Carlberg, as they print it. */
function area(x) {
  const pieces = [
    [-0.288, 0.408, -0.192, 0.2],
    [-0.288, 0.192, -0.042, 0.173],
    [0.288, -0.024, 0, 0.17],
    [0.288, 0.192, 0.042, 0.173],
  ]
  const k = Math.floor(4 * x)
  return pieces[k].reduce((sum, coefficient) => sum * (x - k / 4) + coefficient)
}

function flowOf(state) {
  return Array.from({ length: state.length / 3 }, (_, i) => {
    const [rho, m, E] = state.subarray(3 * i, 3 * i + 3)
    const x = (3 * (i + 0.5)) / state.length
    const p = 0.3 * (E - (m * m) / (2 * rho))
    return { x, mach: m / Math.sqrt(1.3 * p * rho), massFlow: m * area(x), enthalpy: (E + p) / rho }
  })
}

const shockPosition = (state) => flowOf(state).find(({ mach }) => mach < 1).x

it.each([1.05, 1.71, 4])(
  'starts with one mass flow and total enthalpy at Mach %f',
  async (mach) => {
    const flow = flowOf(initialState(await createModel({ use: 'nozzle', cells: 51, mach })))
    expect(flow[25].mach).toBeCloseTo(mach, 10)
    for (const { x, massFlow, enthalpy, mach } of flow) {
      expect(massFlow / flow[0].massFlow).toBeCloseTo(1, 10)
      expect(enthalpy).toBeCloseTo((1.3 / 0.3) * 355.4 * 300, 5)
      expect(mach > 1).toBe(x < 0.85)
    }
  },
)

it('holds its shock at the exit pressure of the initial flow', async () => {
  const model = await createModel({ use: 'nozzle', cells: 100, exitPressure: 1 })
  const { last } = await run(model, 'ssp-rk3', 0.004, 800)
  expect(Math.abs(shockPosition(last) - 0.85)).toBeLessThan(0.015)
})

it('drives the shock upstream at a higher one', async () => {
  const model = await createModel({ use: 'nozzle', exitPressure: 1.7225, mach: 1.705 })
  const { last, failure } = await run(model, 'backward-euler', 0.004, 200)
  expect(failure).toBeUndefined()
  // An independent solver of the same scheme puts it on the face at 0.24.
  expect(Math.abs(shockPosition(last) - 0.24)).toBeLessThan(0.011)
})
