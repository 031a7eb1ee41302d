import { COMPUTED_START } from '@subspan/core'
import { column } from '@subspan/linalg'
import { loadRom } from '@subspan/study'
import { expect, it } from 'vitest'
import { fullRun, gap, reduce, registry } from './linear.fixture'

/** Sound of one wavelength in a periodic tube. */
const tube = (amplitude) => ({
  model: {
    use: 'euler',
    domain: [[0, 1]],
    cells: [64],
    order: 1,
    boundary: 'periodic',
    initial: { rho: 1, u: `0.3 + ${amplitude}*sin(2*pi*x)`, p: 1 },
  },
  time: { use: 'backward-euler', step: 0.02, end: 0.6 },
  basis: { use: 'pod', modes: 2, perField: true, center: 'mean' },
})

it('linearizes a model without an input to second order in the disturbance', async () => {
  const gaps = []
  for (const amplitude of [0.005, 0.0025]) {
    const run = await fullRun(tube(amplitude))
    const input = { ...tube(amplitude), basis: { use: 'pod', modes: 8, center: 'mean' } }
    gaps.push(gap((await reduce(input, { projection: 'direct' }, run)).trajectory(), run.states))
  }
  expect(gaps[0] / gaps[1]).toBeCloseTo(4, 0)
})

it('reaches the Galerkin solution by chord iterations', async () => {
  const run = await fullRun(tube(0.1))
  const chord = await reduce(tube(0.1), { projection: 'subspace' }, run)
  const newton = await reduce(tube(0.1), { projection: 'galerkin' }, run)
  expect(gap(chord.trajectory(), newton.trajectory())).toBeLessThan(1e-8)
  expect(chord.predict().iterations).toBeGreaterThan(newton.predict().iterations)
})

it('damps a wave of wavenumber k by viscosity times k^2', async () => {
  const run = await fullRun(tube(1e-4))
  const stabilization = [{ use: 'artificial-viscosity', viscosity: 0.05 }]
  const plain = await reduce(tube(1e-4), { projection: 'direct' }, run)
  const damped = await reduce(tube(1e-4), { projection: 'direct', stabilization }, run)
  const expected = 0.05 * (2 * Math.PI) ** 2
  expect((plain.growth - damped.growth) / expected).toBeCloseTo(1, 1)
  expect(damped.charts.map(({ title }) => title)).toContain('Root locus in the viscosity')
})

const bump = {
  model: { use: 'bump', cells: [15, 12] },
  time: { use: 'forward-euler', step: 0.1, end: 10, saveEvery: 5 },
  basis: { use: 'pod', modes: 2, perField: true, center: 'initial' },
}
const bumpRun = await fullRun(bump)

it.each(['direct', 'linearized-galerkin'])('follows the input online: %s', async (projection) => {
  const rom = await reduce(bump, { projection, stabilization: ['lqr'] }, bumpRun)
  const [single, double] = [0.01, 0.02].map(
    (amplitude) => rom.predict({ amplitude }).coordinates[0].states,
  )
  expect(rom.growth).toBeLessThan(0)
  expect(gap({ data: single.data.map((value) => 2 * value) }, double)).toBeLessThan(1e-12)
})

it('takes the steady flow from the saved model, and does not compute it again', async () => {
  const { data, model } = await reduce(bump, { projection: 'direct' }, bumpRun)
  expect(COMPUTED_START.of(model)).toBeDefined()
  expect(data.initialState).toEqual(bumpRun.initialState)
  const marked = data.initialState.map((value) => 2 * value)
  const rom = await loadRom(registry, { ...data, initialState: marked })
  expect(column(rom.states(rom.predict()), 0)).toEqual(marked)
})
