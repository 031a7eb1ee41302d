import {
  ADMISSIBILITY,
  createRegistry,
  INTEGRATOR,
  interleavedFields,
  type Model,
  march,
  STEADY_GRID,
} from '@subspan/core'
import { expect, it } from 'vitest'
import steady from '.'

const registry = createRegistry([steady])

function scalar(rate: (x: number) => number, capabilities: Model['capabilities'] = []): Model {
  return {
    size: 1,
    fields: interleavedFields(['x'], 1),
    parameters: {},
    setParameters() {},
    initialState() {},
    rate: (_time, [x], out) => out.set([rate(x)]),
    capabilities,
  }
}

async function solve(model: Model, guess: number, options: object = {}) {
  const integrator = await registry.create(INTEGRATOR, { use: 'steady', ...options })
  const { states, ...rest } = march(integrator.stepper(model), Float64Array.of(guess), STEADY_GRID)
  return { root: states.data[0], ...rest }
}

it.each(['auto', 'newton', 'pseudo-transient'])(
  '%s solves an equation on which plain Newton diverges',
  async (method) => {
    const { root } = await solve(
      scalar((x) => -Math.atan(x - 1)),
      8,
      { method },
    )
    expect(root).toBeCloseTo(1, 8)
  },
)

it('converges quadratically, and stops at once at a solution', async () => {
  const model = scalar((x) => 2 - x * x)
  expect((await solve(model, 1)).iterations).toBeLessThanOrEqual(5)
  expect(await solve(model, Math.SQRT2)).toMatchObject({
    iterations: 1,
    root: expect.closeTo(Math.SQRT2, 14),
  })
})

it('leaves a local minimum of the residual by continuation', async () => {
  const model = scalar((x) => -(x ** 3 - 2 * x + 2))
  expect((await solve(model, 1, { method: 'newton' })).failure?.status).toBe('unconverged')
  expect((await solve(model, 1)).root).toBeCloseTo(-1.7692923542386, 8)
})

it('backs off from states that are not finite or not admissible', async () => {
  expect(
    (
      await solve(
        scalar((x) => -Math.log(x)),
        50,
      )
    ).root,
  ).toBeCloseTo(1, 8)
  const positive = ADMISSIBILITY.as({
    check: ([x]) => (x > 0 ? undefined : { cause: 'negative density' }),
  })
  const model = scalar((x) => -Math.log(Math.abs(x)), [positive])
  expect((await solve(model, 3.6)).root).toBeCloseTo(1, 8)
  expect((await solve(model, -2)).failure?.cause).toBe('negative density in the first guess')
})

it('reports an equation without a solution', async () => {
  const { failure } = await solve(
    scalar((x) => 2 + Math.sin(x)),
    1,
    { maxIterations: 40 },
  )
  expect(failure?.status).toBe('unconverged')
})
