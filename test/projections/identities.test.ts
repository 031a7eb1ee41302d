import { describe, expect, it } from 'vitest'
import { gap, reduce, SIZE } from './chain.fixture'

const lspg = { use: 'lspg', tolerance: 1e-10 }
const METHODS = [
  ['galerkin', 'rk4', 'galerkin'],
  ['galerkin', 'bdf2', 'galerkin'],
  ['galerkin', 'steady', 'galerkin'],
  ['apg', 'ssp-rk3', { use: 'apg', tau: 0.05, product: 'exact' }],
  ['lspg', 'crank-nicolson', lspg],
  ['lspg', 'heun', lspg],
  ['lspg', 'sdirk2', lspg],
  ['lspg', 'radau3', lspg],
  ['lspg', 'steady', lspg],
  ['frozen lspg', 'bdf2', { ...lspg, solver: 'frozen' }],
  ['lspg as an ODE', 'sdirk2', { use: 'lspg', form: 'ode' }],
] as const

describe.each(METHODS)('%s under %s', (name, scheme, projection) => {
  it('is the full model on a complete, scaled basis, with a mass matrix', async () => {
    const rom = await reduce({ projection }, { scheme, modes: SIZE, mass: true, scale: 'rms' })
    expect(gap(rom, rom.full)).toBeLessThan(1e-8)
  })

  it('is unchanged by a hyper-reduction of any kind that keeps every row', async () => {
    const setup = { scheme, scale: 'rms' }
    const plain = await reduce({ projection }, setup)
    expect(gap(plain, plain.full)).toBeGreaterThan(1e-4)
    for (const kind of ['collocation', 'quadrature', 'gappy']) {
      const sampled = await reduce({ projection, hyperreduction: { use: 'given', kind } }, setup)
      expect(gap(sampled, plain), `${name}, ${kind}`).toBeLessThan(1e-8)
    }
  })
})

it.each(['galerkin', 'apg'])(
  'gappy %s on every row is unchanged under a mass matrix',
  async (projection) => {
    const setup = { scheme: 'rk4', mass: true, scale: 'rms' }
    const sampled = await reduce(
      { projection, hyperreduction: { use: 'given', kind: 'gappy' } },
      setup,
    )
    expect(gap(sampled, await reduce({ projection }, setup))).toBeLessThan(1e-8)
  },
)
