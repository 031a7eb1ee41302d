import { readFileSync } from 'node:fs'
import {
  compare,
  decodeRom,
  encodeRom,
  loadRom,
  resolveCase,
  runStudy,
  simulate,
  trainRom,
} from '@subspan/study'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'
import { RELAXATION, registry, steps } from './trust.fixture'

const SCALED = { modes: 12, center: 'mean', scale: 'rms' }
const FITTED = { surrogate: 'interpolation' }

async function trained(rom, changes = {}) {
  const data = await trainRom(registry, { ...RELAXATION, basis: SCALED, ...changes, rom })
  return loadRom(registry, decodeRom(encodeRom(data)))
}

async function trueError(rom, prediction) {
  const {
    model,
    rom: { integrator, grid },
  } = rom.data.case
  const full = await simulate(registry, {
    model,
    integrator,
    grid,
    parameters: prediction.parameters,
  })
  return compare(registry.services.linalg, rom, prediction, full).error.worst
}

test.each([[{ projection: 'galerkin' }], [FITTED]])(
  'upper holds the error, and is not far above it: %o',
  async (entry) => {
    const rom = await trained(entry)
    const ratios = []
    for (const rate of steps(20, 1.03, 2.96)) {
      const prediction = rom.predict({ rate })
      ratios.push(prediction.trust.upper / (await trueError(rom, prediction)))
    }
    expect(ratios.filter((ratio) => ratio >= 1).length).toBeGreaterThanOrEqual(17)
    expect(ratios.sort((a, b) => a - b)[10]).toBeLessThan(3)
  },
)

test('the estimate is least at a training run, and grows beyond the range', async () => {
  const rom = await trained(FITTED, { basis: { ...SCALED, modes: 30 }, accuracy: 0.5 })
  const [at, between, beyond] = [2, 2.25, 4].map((rate) => rom.predict({ rate }).trust)
  expect(100 * at.error).toBeLessThan(between.error)
  expect(5 * between.error).toBeLessThan(beyond.error)
  expect([at.verdict, beyond.verdict]).toEqual(['good', 'doubtful'])
  expect(beyond.reasons[0]).toMatch(/outside the training range/)
})

test('a model that is right in its large field alone says so in the study, and with every answer', async () => {
  const input = {
    ...RELAXATION,
    basis: { modes: 2, center: 'mean' },
    roms: { plain: { projection: 'galerkin' } },
  }
  const models = []
  const { summary } = await runStudy(registry, await resolveCase(registry, input), {
    onTrained: (each) => void models.push(each),
  })
  for (const { error } of summary.runs) {
    expect(error.relative).toBeLessThan(1e-5)
    expect(error).toMatchObject({ worstField: 'u', worst: error.variation.u })
    expect(error.worst).toBeGreaterThan(0.3)
  }
  expect(summary.warnings.join(' ')).toMatch(/off in u.*loses to plain interpolation/)
  const { trust } = (await loadRom(registry, models[0])).predict({ rate: 2.2 })
  expect(trust.verdict).toBe('doubtful')
  expect(trust.reasons[0]).toMatch(/missed its accuracy of 10%.* off in u/)
})

test('the verdict follows the accuracy of the case', async () => {
  const [loose, strict] = await Promise.all(
    ['30%', 1e-4].map((accuracy) => trained(FITTED, { accuracy })),
  )
  expect([loose, strict].map((rom) => rom.predict({ rate: 1.75 }).trust.verdict)).toEqual([
    'good',
    'doubtful',
  ])
})

test('a model that diverged in training says so wherever it is used', async () => {
  // Forward Euler at this step is stable for rates up to 2.
  const entry = { projection: 'galerkin', time: { use: 'forward-euler', step: 0.2 } }
  const model = { use: 'relaxation', stiffness: 1 }
  const rom = await trained(entry, { model, time: { ...RELAXATION.time, end: 8 } })
  const [stable, unstable] = [1, 3].map((rate) => rom.predict({ rate }))
  expect([stable.status, stable.trust.verdict]).toEqual(['ok', 'doubtful'])
  expect(stable.trust.reasons[0]).toMatch(/This model failed at .* it diverged/)
  expect([unstable.status, unstable.trust.upper]).toEqual(['diverged', Infinity])
})

test('an impossible state is doubted, though no equation saw it', async () => {
  const parameters = { train: { grid: { rate: [0.2, 0.5, 0.8, 1] } } }
  const rom = await trained(FITTED, {
    model: { use: 'relaxation', rate: 0.6, least: -1e-5 },
    parameters,
  })
  expect(rom.predict({ rate: 0.6 }).trust.reasons).toEqual([])
  expect(rom.predict({ rate: -0.5 }).trust.reasons.join(' ')).toMatch(
    /inadmissible: a velocity is too low/,
  )
})

test('the baseline is linear interpolation of the whole runs', async () => {
  const roms = { linear: { surrogate: { use: 'interpolation', interpolator: 'linear' } } }
  const input = { ...RELAXATION, basis: { ...SCALED, modes: 55 }, roms }
  const { runs } = (await runStudy(registry, await resolveCase(registry, input))).summary
  for (const { baseline, error, seconds, breakEven } of runs) {
    expect(baseline).toEqual({ method: 'linear', worst: expect.closeTo(error.worst, 9) })
    const saved = seconds.full - seconds.online
    expect(breakEven).toBe(
      saved > 0 ? Math.ceil((seconds.offline + seconds.evidence) / saved) : null,
    )
  }
})

test('training adds at most half as many full runs, and none where the case says so', async () => {
  for (const [validation, expected] of [
    [undefined, 7],
    [[], 5],
    [[{ rate: 1.1 }], 6],
  ]) {
    let count = 0
    const cache = { get: async () => undefined, set: async () => void count++ }
    const parameters = { ...RELAXATION.parameters, validation }
    await trainRom(registry, { ...RELAXATION, parameters, rom: FITTED }, { cache })
    expect(count).toBe(expected)
  }
})

test('predict gives the trust in its JSON and in trust.csv, warns of a doubt, and exits 0', () => {
  const box = sandbox()
  const settings = ['time.step=0.01', 'model.cells=30', 'roms={ m: { projection: lspg } }']
  box.json([
    'train',
    'burgers',
    '--out',
    '.',
    '--jobs',
    '1',
    ...settings.flatMap((each) => ['--set', each]),
  ])
  const { trust } = box.json(['predict', 'm.rom', '--param', 'inflow=1.27'])
  expect(trust).toEqual({
    error: expect.any(Number),
    upper: expect.any(Number),
    verdict: 'good',
    reasons: [],
  })

  box.write('points.csv', 'inflow\n1.27\n2.5\n')
  const { status, stderr } = box.run(['predict', 'm.rom', '--params', 'points.csv', '--out', 'out'])
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/warning: Row 1: inflow = 2.5 is outside/),
  ])
  const [header, first, second] = readFileSync(box.path('out/trust.csv'), 'utf8').trim().split('\n')
  expect(header).toBe('row,inflow,source,error,upper,verdict,reasons')
  expect(first.split(',').slice(3)).toEqual([String(trust.error), String(trust.upper), 'good', ''])
  expect(second).toMatch(/,doubtful,"inflow = 2.5 is outside/)
})
