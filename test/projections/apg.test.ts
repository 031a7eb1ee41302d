import { dot } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { gap, reduce, SIZE } from './chain.fixture'

const apg = (options = {}) => ({ projection: { use: 'apg', tau: 0.05, ...options } })
const explicit = { scheme: 'ssp-rk3' }
const tauOf = ({ data }) => data.windows[0].projection.tau

it('is Galerkin without memory, and not with it', async () => {
  const galerkin = await reduce({ projection: 'galerkin' }, explicit)
  expect(gap(await reduce(apg({ tau: 0 }), explicit), galerkin)).toBeLessThan(1e-12)
  expect(gap(await reduce(apg(), explicit), galerkin)).toBeGreaterThan(1e-3)
})

it('gets the same product from a difference as from the Jacobian', async () => {
  expect(
    gap(await reduce(apg(), explicit), await reduce(apg({ product: 'exact' }), explicit)),
  ).toBeLessThan(1e-7)
})

it('evaluates the rate twice in a stage, on the sampled rows alone if hyper-reduced', async () => {
  expect((await reduce(apg(), explicit)).calls).toEqual(Array(2 * 3 * 12).fill(SIZE))
  const hyperreduction = { use: 'given', kind: 'collocation', rows: [1, 2, 3, 4] }
  const { calls } = await reduce({ ...apg(), hyperreduction }, explicit)
  expect(calls.slice(0, 6)).toEqual([4, 6, 4, 4, 6, 4])
})

it('takes the memory length from the step, or from the spectral radius', async () => {
  expect(tauOf(await reduce(apg({ tau: 'step' })))).toBeCloseTo(0.05, 12)
  const rom = await reduce(apg({ tau: 'spectral', factor: 0.3 }), { modes: 1 })
  const mode = rom.data.windows[0].basis.modes.data
  const [ahead, behind] = [1e-5, -1e-5].map((shift) => {
    const rate = new Float64Array(SIZE)
    rom.model.rate(
      0,
      rom.full.initialState.map((value, i) => value + shift * mode[i]),
      rate,
    )
    return dot(mode, rate)
  })
  expect(tauOf(rom)).toBeCloseTo((0.3 * 2e-5) / Math.abs(ahead - behind), 7)
  await expect(reduce(apg({ tau: 'step' }), { scheme: 'steady' })).rejects.toThrow('no time step')
})

it('fits the memory length with the least misfit', async () => {
  const rom = await reduce(apg({ tau: 'fitted' }), explicit)
  const { x, y } = rom.charts[0].series[0]
  expect(tauOf(rom)).toBe(x[y.indexOf(Math.min(...y))])
  expect(Math.min(...y)).toBeLessThan(y[0])
})
