import { describe, expect, test } from 'vitest'
import { decayCase, testRegistry } from './decay.fixture'
import { decodeRom, encodeRom, loadRom, resolveCase, runStudy, sweep } from './index'

async function run(changes, options) {
  const { registry, warnings } = testRegistry()
  const roms = {}
  const onTrained = (data) => {
    roms[data.name] = data
  }
  const result = await runStudy(
    registry,
    await resolveCase(registry, { ...decayCase, ...changes }),
    { onTrained, ...options },
  )
  return { registry, warnings, roms, result, runs: result.summary.runs }
}

describe.each(['galerkin', 'lspg'])('%s on a basis that holds the solution', (projection) => {
  test.each([
    { basis: { center: 'none' } },
    { basis: { center: 'initial' } },
    { basis: { center: 'mean', scale: 'rms', perField: true } },
    { basis: { center: 'mean' }, windows: 3 },
    { basis: { center: 'initial' }, windows: 2 },
  ])('is exact at a new parameter, after saving, with %j', async (entry) => {
    const { registry, roms, runs } = await run({ roms: { rom: { projection, ...entry } } })
    expect(runs[0].error.relative).toBeLessThan(1e-11)

    const rom = await loadRom(registry, decodeRom(encodeRom(roms.rom)))
    rom.predict({ rate: 1.2, height: 3 })
    const { outputs, times } = rom.predict({ rate: 1.5, height: 2 })
    // Backward Euler divides by 1 + dt lambda at each step.
    const [a, b] = [1, 2].map((lambda) => 2 * (1 + 0.05 * 1.5 * lambda) ** -20)
    expect(times).toHaveLength(21)
    expect(outputs.sum[20]).toBeCloseTo(a + b, 10)
    expect(outputs.product[20]).toBeCloseTo(1.5 * a * b, 10)
  })
})

test('a model with its own step is compared at the saved times of the full one', async () => {
  const { runs } = await run({ roms: { coarse: { projection: 'galerkin', time: { step: 0.1 } } } })
  let miss = 0
  let size = 0
  for (const lambda of [1.5, 3, 4.5]) {
    const coarse = (step) => (1 + 0.1 * lambda) ** -step
    for (let n = 1; n <= 20; n++) {
      const full = (1 + 0.05 * lambda) ** -n
      miss += (full - (coarse(Math.floor(n / 2)) + coarse(Math.ceil(n / 2))) / 2) ** 2
      size += full ** 2
    }
  }
  expect(runs[0].error.relative).toBeCloseTo(Math.sqrt(miss / size), 10)
  expect(runs[0].error.projection).toBeLessThan(1e-12)
})

test("a stabilizer's inner product is that of the basis", async () => {
  const { roms } = await run({
    roms: { rom: { projection: 'galerkin', stabilization: ['graded'] } },
  })
  const mode = roms.rom.windows[0].basis.modes.data.subarray(0, 12)
  expect(mode.reduce((sum, value, i) => sum + (1 + i) * value * value, 0)).toBeCloseTo(1, 12)
})

test('a diverging model is reported with step and cause, and the others finish', async () => {
  const { runs, warnings } = await run({
    parameters: { train: [{ rate: 1 }], test: [{ rate: 100 }] },
    roms: {
      explicit: { projection: 'galerkin', time: 'forward-euler' },
      implicit: { projection: 'galerkin' },
    },
  })
  // The fastest mode has norm 2 and grows 14-fold each step; the training norm is sqrt(12).
  expect(runs[0]).toMatchObject({
    status: 'diverged',
    failure: { step: 6 },
    error: { relative: null },
    speedup: null,
  })
  expect(runs[1].status).toBe('ok')
  expect(warnings.join()).toMatch(/explicit at .* diverged at step 6/)
})

test('predicting outside the training range warns', async () => {
  const { registry, roms } = await run({})
  const rom = await loadRom(registry, roms.galerkin)
  expect(rom.predict({ rate: 2 }).warnings).toEqual([])
  expect(rom.predict({ rate: 2.1 }).warnings[0]).toContain(
    'rate = 2.1 is outside the training range, 1 to 2',
  )
  expect(() => rom.predict({ rtae: 1 })).toThrow('Did you mean "rate"?')
})

test('an interrupted sweep resumes with what is missing', async () => {
  const { registry } = testRegistry()
  const { model, integrator, grid } = await resolveCase(registry, decayCase)
  const tasks = [1, 2, 3].map((rate) => ({ model, integrator, grid, parameters: { rate } }))
  const stored = new Map()
  const written = []
  const cache = {
    get: async (task) => stored.get(task),
    async set(task, result) {
      if (written.push(task.parameters.rate) === 3) throw new Error('Interrupted.')
      stored.set(task, result)
    },
  }
  await expect(sweep(registry, tasks, { cache })).rejects.toThrow('Interrupted.')
  const results = await sweep(registry, tasks, { cache })
  expect(written).toEqual([1, 2, 3, 3])
  expect(results.map(({ parameters }) => parameters.rate)).toEqual([1, 2, 3])
})
