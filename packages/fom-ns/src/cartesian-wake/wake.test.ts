import basis from '@subspan/basis'
import { createRegistry, INTEGRATOR, MODEL, march, POLYNOMIAL } from '@subspan/core'
import rungeKutta from '@subspan/integrator-runge-kutta'
import { column, distance, matrix } from '@subspan/linalg'
import { resolveCase } from '@subspan/study'
import { expect, it } from 'vitest'
import plugin from '../index'
import { CHANNEL } from './channel'
import { neumannPoisson } from './poisson'

const registry = createRegistry([basis, plugin, rungeKutta])
const [nx, ny] = [48, 16]
const model = await registry.create(MODEL, { use: 'cartesian-wake', cells: [nx, ny] })
const channel = CHANNEL.require(model)
const { dx, dy } = channel

const sampled = (field) =>
  new Float64Array(model.size).map((_, k) => {
    const [x, y] = [((k % nx) + 0.5) * dx, ((Math.floor(k / nx) % ny) + 0.5) * dy]
    return field(x, y)[Math.floor(k / (nx * ny))]
  })

it('differentiates quadratic velocities exactly, edges included', () => {
  const state = sampled((x, y) => [x * y, x * x - 3 * y * y])
  const exact = sampled((x, y) => {
    const [u, v] = [x * y, x * x - 3 * y * y]
    return [-u * y - v * x, -2 * x * u + 6 * y * v - 4 * 0.01]
  })
  const out = new Float64Array(model.size)
  model.rate(0, state, out)
  expect(distance(out, exact)).toBeLessThan(1e-8)
  POLYNOMIAL.require(model).terms({})[1].linear(state, out)
  expect(out.at(-1)).toBeCloseTo(-4, 8)
})

it('inverts the Neumann Laplacian up to a constant', () => {
  const value = (i, j) =>
    Math.sin(Math.max(0, Math.min(i, nx - 1)) ** 2 + 3 * Math.max(0, Math.min(j, ny - 1)))
  const perCell = (f) => new Float64Array(nx * ny).map((_, k) => f(Math.floor(k / ny), k % ny))
  const field = perCell(
    (i, j) =>
      (value(i + 1, j) - 2 * value(i, j) + value(i - 1, j)) / dx ** 2 +
      (value(i, j + 1) - 2 * value(i, j) + value(i, j - 1)) / dy ** 2,
  )
  neumannPoisson(registry.services.linalg, channel)(matrix(ny, nx, field))
  const shift = field[0] - value(0, 0)
  expect(
    distance(
      field,
      perCell((i, j) => value(i, j) + shift),
    ),
  ).toBeLessThan(1e-10)
})

it('carries the inflow through every section and round the cylinder, also after a restart', async () => {
  const stepper = (await registry.create(INTEGRATOR, 'staggered-projection')).stepper(model)
  const grid = { start: 0, step: 0.02, steps: 50, saveEvery: 50, steady: false }
  const start = new Float64Array(model.size)
  model.initialState(start)
  const whole = march(stepper, start, { ...grid, steps: 100 }).states
  const resumed = column(march(stepper, column(whole, 1), grid).states, 1)
  for (let i = 0; i < nx; i++) {
    const section = Array.from({ length: ny }, (_, j) => resumed[i + j * nx])
    expect(section.reduce((sum, u) => sum + u) / ny).toBeCloseTo(1, 10)
  }
  expect(Math.abs(resumed[nx / 4 + (ny / 2) * nx])).toBeLessThan(0.01)
  expect(distance(resumed, column(whole, 2))).toBeLessThan(0.01 * distance(resumed, start))
})

it('refuses an integrator that would leave out the pressure', async () => {
  const entry = { model: 'cartesian-wake', time: { use: 'rk4', step: 0.01, end: 1 } }
  await expect(resolveCase(registry, entry)).rejects.toThrow(/cannot simulate/)
})
