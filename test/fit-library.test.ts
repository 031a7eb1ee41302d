import { createRegistry } from '@subspan/core'
import { column, columnsOf, fromColumns } from '@subspan/linalg'
import { autoStudy, fitRom, loadRom, resolveCase, runStudy, simulateCase } from '@subspan/study'
import { diskStore, openCase, openDataset } from '@subspan/study/node'
import { expect, test } from 'vitest'
import { BUILT_INS } from '../apps/runner/src/builtins'
import { sandbox } from './cli.fixture'
import { registry, steadyData, steps, worstError, XS } from './trust.fixture'

const csv = (rows) => rows.map((row) => row.join(',')).join('\n')
const wave = (time, x) => Math.sin(6 * x - 2 * time) + 0.5 * Math.sin(18 * x - 5.3 * time)
const bump = ({ a, b }, x) => Math.sin(3 * a * x) * Math.exp(-b * x)
const SCATTER = steps(16, 0, 15).map((k) => ({ a: 1 + k / 15, b: 1 + ((7 * k) % 16) / 15 }))

function series(signal, times = steps(50, 0, 4.9)) {
  const states = fromColumns(times.map((time) => XS.map((x) => signal(time, x))))
  return { points: [{}], times: Float64Array.from(times), states }
}

async function fitted(dataset, options) {
  const { data, summary } = await fitRom(registry, dataset, options)
  return { summary, rom: await loadRom(registry, data) }
}

test('a ripple on a large background is forecast, with no setting given', async () => {
  const pressure = (time, x) => 101325 + 20 * wave(time, x)
  const { rom, summary } = await fitted(series(pressure), { end: 12 })
  const prediction = rom.predict()
  const last = column(rom.states(prediction), prediction.times.length - 1)
  for (const [i, x] of XS.entries()) expect(last[i]).toBeCloseTo(pressure(12, x), 6)
  expect([summary.modes, prediction.trust.verdict]).toEqual([4, 'good'])
})

test('given one mode and no centring, the same ripple is said to be lost', async () => {
  const { rom, summary } = await fitted(
    series((time, x) => 101325 + 20 * wave(time, x)),
    { modes: 1, center: 'none' },
  )
  expect(summary.error.crossValidated).toBeLessThan(1e-3)
  expect(summary.error.worst).toBeGreaterThan(0.9)
  expect(summary.warnings[0]).toMatch(/poorly/)
  expect(rom.predict().trust.verdict).toBe('doubtful')
})

test('the doubt of a forecast grows with its length', async () => {
  const chirp = series((time, x) => Math.sin(6 * x - 2 * time - 0.004 * time ** 2))
  const [near, far] = await Promise.all(
    [5.5, 25].map((end) => fitted(chirp, { end, method: 'dmd' })),
  )
  expect(near.rom.predict().trust.verdict).toBe('good')
  // By t = 25 the phase is over a radian behind.
  expect(far.rom.predict().trust.verdict).toBe('doubtful')
})

test.each([0, 1e-4])('repeats %s apart do not flatter the cross-validation', async (shift) => {
  const thrice = [0, 1, 2].flatMap((k) => SCATTER.map(({ a, b }) => ({ a: a + k * shift, b })))
  const method = { use: 'interpolation', interpolator: { use: 'polyharmonic', order: 1 } }
  const [once, repeated] = await Promise.all(
    [SCATTER, thrice].map((points) => fitted(steadyData(points, bump), { method })),
  )
  expect(repeated.summary.error.worst / once.summary.error.worst).toBeGreaterThan(0.4)
  expect(repeated.summary.error.worst / once.summary.error.worst).toBeLessThan(1.1)
})

test('the modes are cross-validated too', async () => {
  // Each run has a spike of its own on a profile that is linear in the parameter.
  const points = steps(10, 0, 9).map((k) => ({ k }))
  const spiked = steadyData(points, ({ k }, x) => k * x + (x === XS[4 * k] ? 3 : 0))
  const { summary } = await fitted(spiked)
  const unseen = worstError(
    spiked,
    XS.map((_, i) => (i === 0 ? 3 : 0)),
    XS.map(() => 0),
  )
  expect(summary.error.worst).toBeGreaterThan(0.95 * unseen)
})

test('upper holds the error of a fit between scattered runs', async () => {
  const dataset = steadyData(SCATTER, bump)
  const { rom } = await fitted(dataset)
  const points = steps(5, 1.11, 1.87).flatMap((a) => steps(4, 1.17, 1.83).map((b) => ({ a, b })))
  const held = points.filter((point) => {
    const prediction = rom.predict(point)
    const error = worstError(
      dataset,
      rom.states(prediction).data,
      XS.map((x) => bump(point, x)),
    )
    return error <= prediction.trust.upper
  })
  expect(held.length).toBeGreaterThanOrEqual(17)
})

test('a speed changed without the Reynolds number tied to it is outside the data', async () => {
  const points = steps(10, 1, 2).map((U) => ({ U, Re: U / 1.5e-4 }))
  const { rom } = await fitted(steadyData(points, ({ U }, x) => Math.sin(3 * U * x)))
  expect(rom.predict({ U: 1.6, Re: 10666.67 }).trust.verdict).toBe('good')
  const { trust } = rom.predict({ U: 1.6 })
  expect(trust.reasons[0]).toMatch(/outside the data: U and Re/)
  expect(trust.upper).toBeGreaterThan(0.5)
})

test.each([
  [{ times: Float64Array.of(0, 1) }, /16 snapshots, and 16 points of 2 times/],
  [{ points: [{ a: 1 }, ...SCATTER.slice(1)] }, /Point 1/],
])('a dataset that does not add up is refused', async (change, message) => {
  await expect(fitRom(registry, { ...steadyData(SCATTER, bump), ...change })).rejects.toThrow(
    message,
  )
})

function writeRuns(box) {
  const [heights, times] = [steps(9, 1, 3), steps(12, 0, 1.1)]
  const rows = heights.flatMap((h) =>
    times.map((time) => XS.map((x) => Math.sqrt(h) * wave(time, x))),
  )
  const data = {
    snapshots: box.write('runs.csv', csv(rows)),
    parameters: box.write('heights.csv', ['height', ...heights].join('\n')),
    times: box.write('times.csv', times.join('\n')),
  }
  return data
}

test('files fit the same from disk as in memory, with windows and a held-back test', async () => {
  const box = sandbox()
  const files = writeRuns(box)
  const store = diskStore({ folder: box.path(), memory: 20_000 })
  const errors = []
  for (const own of [
    registry,
    createRegistry(BUILT_INS, { logger: registry.services.logger, store }),
  ]) {
    const dataset = await openDataset(own, files, { folder: box.path() })
    expect('data' in dataset.states).toBe(own === registry)
    const { data, result } = await fitRom(own, dataset, { windows: 2, test: 0.2 })
    expect([data.windows.length, data.training.points.length]).toEqual([2, 7])
    errors.push(result.summary.runs[0].error.worst)
  }
  expect(errors[0]).toBeLessThan(0.02)
  expect(errors[1]).toBeCloseTo(errors[0], 8)
})

test('a program runs and searches a case of data', async () => {
  const box = sandbox()
  const input = { data: writeRuns(box), roms: { spline: { surrogate: 'interpolation' } } }
  const study = await openCase(registry, box.path(box.write('case.json', JSON.stringify(input))))
  expect((await runStudy(registry, study)).summary.runs[0].error.worst).toBeLessThan(0.02)
  const { search, model } = await autoStudy(registry, study, { accuracy: 0.05 })
  expect(search).toMatchObject({ met: true, chosen: { method: 'interpolation' } })
  expect(model.result.train).toHaveLength(7)
})

test('an estimator learns from the held-out runs of data, given their equations', async () => {
  const box = sandbox()
  const setting = {
    model: { use: 'burgers', cells: 20 },
    time: { use: 'backward-euler', step: 0.02, end: 0.2 },
  }
  const inflows = steps(20, 1.2, 2)
  const simulated = await resolveCase(registry, {
    ...setting,
    parameters: { train: { grid: { inflow: inflows } } },
  })
  const { train } = await simulateCase(registry, simulated)
  box.write('runs.csv', csv(train.flatMap(({ states }) => columnsOf(states))))
  box.write('inflows.csv', ['inflow', ...inflows].join('\n'))
  const study = (test) => {
    const data = { snapshots: 'runs.csv', parameters: 'inflows.csv', test }
    const roms = { lspg: { projection: 'lspg', basis: { modes: 4 }, estimator: 'romes' } }
    return openCase(
      registry,
      box.path(box.write('case.json', JSON.stringify({ ...setting, data, roms }))),
    )
  }
  const { runs } = (await runStudy(registry, await study(0.5))).summary
  for (const { estimate, error } of runs)
    expect(Math.abs(Math.log(estimate.relative / error.relative))).toBeLessThan(0.5)
  await expect(runStudy(registry, await study(0.2))).rejects.toThrow(/needs 8, and there are 4/)
})
