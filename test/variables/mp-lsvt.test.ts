import { column, distance, norm } from '@subspan/linalg'
import { resolveCase, runStudy } from '@subspan/study'
import { describe, expect, it } from 'vitest'
import { CELLS, gap, pulseCase, reduce, registry } from './gas.fixture'

const ALL = 3 * CELLS
const mp = (options = {}, rest = {}) => ({
  projection: { use: 'lspg', tolerance: 1e-11, maxIterations: 200, ...options },
  stabilization: ['mp-lsvt'],
  ...rest,
})
const complete = { basis: { modes: CELLS, perField: true } }

describe('mp-lsvt', () => {
  it.each([
    ['bdf2', {}],
    ['crank-nicolson', {}],
    ['forward-euler', {}],
    ['sdirk2', {}],
  ])('is the full model under %s when the basis is complete', async (scheme, options) => {
    const result = await reduce(pulseCase(mp(options, complete), { scheme }))
    // The one-stage explicit tableau works on the rates of the new variables.
    const tolerance = scheme === 'forward-euler' ? 2e-3 : 1e-8
    expect(gap(result, result.full)).toBeLessThan(tolerance)
    const [found, exact] = [result.prediction, result.full].map(({ outputs }) => outputs.middle)
    expect(distance(found, exact) / norm(exact)).toBeLessThan(tolerance)
  })

  it.each([
    ['by stages', mp({}, complete)],
    ['unprojected', mp({ stages: 'unprojected' }, complete)],
    [
      'non-conservative',
      {
        ...complete,
        projection: 'galerkin',
        stabilization: [{ use: 'mp-lsvt', form: 'non-conservative' }],
      },
    ],
  ])('meets the full model to the order of RK4, %s', async (_, rom) => {
    const result = await reduce(pulseCase(rom, { scheme: 'rk4' }))
    expect(gap(result, result.full)).toBeLessThan(1e-5)
  })

  it.each([
    ['bdf2', 'lspg'],
    ['forward-euler', 'galerkin'],
  ])('with unchanged variables under %s is %s', async (scheme, use) => {
    const setup = { scheme, model: { use: 'unchanged' } }
    const projection = use === 'lspg' ? mp().projection : use
    const plain = await reduce(pulseCase({ projection }, setup))
    expect(gap(await reduce(pulseCase(mp(), setup)), plain)).toBeLessThan(1e-8)
  })

  it('converges to one point by all iterations but the one that minimises each', async () => {
    const plain = await reduce(pulseCase(mp()))
    const damped = (form: string) => reduce(pulseCase(mp({ pseudoTime: { form, ratio: 0.5 } })))
    expect(gap(await damped('reduced'), plain)).toBeLessThan(1e-8)
    expect(gap(await damped('full'), plain)).toBeLessThan(1e-8)
    expect(gap(await reduce(pulseCase(mp({ solver: 'frozen' }))), plain)).toBeLessThan(1e-8)
    const moved = gap(await damped('minimized'), plain)
    expect(moved).toBeGreaterThan(1e-6)
    expect(moved).toBeLessThan(1e-2)
  })

  it.each(['bdf2', 'rk4'])('is unchanged by sampling every row under %s', async (scheme) => {
    const sampled = mp({}, { hyperreduction: { use: 'collocation', samples: ALL } })
    const [whole, part] = [mp(), sampled].map((rom) => reduce(pulseCase(rom, { scheme })))
    expect(gap(await part, await whole)).toBeLessThan(1e-8)
  })

  it.each(['initial', 'mean', 'none'])(
    'reports no error for complete windows about %s',
    async (center) => {
      const input = pulseCase(mp({}, { windows: 2, basis: { ...complete.basis, center } }), {
        scheme: 'backward-euler',
      })
      const { error } = (await runStudy(registry, await resolveCase(registry, input))).summary
        .runs[0]
      expect(Object.keys(error.fields)).toEqual(['rho', 'rhoU', 'E'])
      expect(error.relative).toBeLessThan(1e-7)
      expect(error.projection).toBeLessThan(1e-7)
    },
  )

  it('amplifies errors as the scheme does when the step is short', async () => {
    const rom = mp({ diagnostics: true }, { time: { use: 'backward-euler', step: 1e-3 } })
    const { series } = (await reduce(pulseCase(rom))).charts.at(-1)
    // |df/dx| is at most 2 c / dx, about 50.
    for (const value of series[0].y) expect(Math.abs(value - 1)).toBeLessThan(0.05)
  })

  it('keeps the states that it returns within its limits, and counts them', async () => {
    const limits = {
      temperature: [300, 2480],
      species: { use: 'premixed', above: 2300, margin: 0 },
    }
    const { rom, prediction, states } = await reduce({
      model: { use: 'flame', cells: 60 },
      time: { use: 'rk4', step: 5e-8, end: 2e-6 },
      basis: { use: 'pod', modes: 4, center: 'mean' },
      roms: { rom: { projection: 'lspg', stabilization: [{ use: 'mp-lsvt', ...limits }] } },
    })
    expect(prediction.limited).toBeGreaterThan(0)
    const last = column(
      rom.variables.convert({ ...prediction, states, initialState: column(states, 0) }).states,
      states.cols - 1,
    )
    for (let cell = 0; cell < 60; cell++) {
      const [, , T, Y] = last.subarray(4 * cell)
      expect(Math.abs(T - 1390)).toBeLessThan(1090 + 1e-6)
      if (T > 2300) expect(Y).toBeLessThanOrEqual(0)
    }
  })

  it.each([
    [
      mp({}, { stabilization: [{ use: 'mp-lsvt', variables: 'primitiv' }] }),
      /no variables "primitiv"/,
    ],
    [mp({}, { stabilization: [{ use: 'mp-lsvt', temperature: [1, 2] }] }), /needs a variable "T"/],
    [mp({}, { stabilization: ['mp-lsvt', 'mp-lsvt'] }), /changed the variables already/],
    [mp({}, { projection: 'galerkin' }), /symmetrize/],
    [mp({ stages: 'unprojected' }), /explicit Runge-Kutta/],
    [mp({ stages: 'coupled' }, { time: 'sdirk2' }), /one by one/],
  ])('refuses what cannot work, before any computing (%#)', async (rom, message) => {
    await expect(resolveCase(registry, pulseCase(rom))).rejects.toThrow(message)
  })
})
