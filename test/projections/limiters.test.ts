import { addScaled, column, norm } from '@subspan/linalg'
import { describe, expect, it } from 'vitest'
import { gap, reduce, SIZE } from './chain.fixture'

const lspg = { use: 'lspg', tolerance: 1e-10 }
const clip = (max: number) => [{ use: 'clip', bounds: { a: { max } } }]
const fieldA = ({ data }) => data.filter((_, i) => i % 2 === 0)

describe.each([lspg, { use: 'galerkin' }])('a limiter under $use', (projection) => {
  it('changes nothing within its bounds', async () => {
    const limited = await reduce({ projection, stabilization: clip(50) })
    expect(limited.prediction).toMatchObject({ limited: 0, warnings: [] })
    expect(gap(limited, await reduce({ projection }))).toBe(0)
  })

  it('bounds the states, sampled or not, and says so', async () => {
    const rom = { projection, stabilization: clip(0.2) }
    const limited = await reduce(rom)
    expect(Math.max(...fieldA(limited.states))).toBe(0.2)
    expect(limited.prediction.warnings).toEqual([expect.stringMatching(/limiter changed \d+/)])
    const hyperreduction = { use: 'given', kind: 'collocation' }
    expect(gap(await reduce({ ...rom, hyperreduction }), limited)).toBeLessThan(1e-7)
  })
})

it('has steady LSPG minimise the residual of the limited state', async () => {
  const rom = { projection: lspg, stabilization: clip(0.02) }
  const { prediction, model, data, full } = await reduce(rom, { scheme: 'steady' })
  const { modes } = data.windows[0].basis
  model.setParameters({ drive: 1.2 })
  const objective = (mode: number, shift: number) => {
    const state = full.initialState.slice()
    const rate = new Float64Array(SIZE)
    for (const [j, q] of prediction.coordinates[0].states.data.entries())
      addScaled(state, j === mode ? q + shift : q, column(modes, j))
    for (let i = 0; i < SIZE; i += 2) state[i] = Math.min(state[i], 0.02)
    model.rate(0, state, rate)
    return norm(rate)
  }
  expect(prediction.limited).toBeGreaterThan(0)
  for (const mode of [0, 1, 2]) {
    for (const shift of [-1e-4, 1e-4])
      expect(objective(mode, shift)).toBeGreaterThan(objective(mode, 0))
  }
})

it('has the frozen solver find the same minimum through a limiter', async () => {
  const stabilization = clip(0.2)
  const frozen = await reduce({ projection: { ...lspg, solver: 'frozen' }, stabilization })
  expect(gap(frozen, await reduce({ projection: lspg, stabilization }))).toBeLessThan(1e-6)
})

it('ends a run whose state a limiter replaces', () => {
  const stabilization = [{ use: 'clip', bounds: { a: { min: 1e3 } } }]
  return expect(
    reduce({ projection: 'galerkin', stabilization }, { scheme: 'forward-euler' }),
  ).rejects.toThrow(/more than its own size/)
})

it.each([
  [{ projection: lspg, stabilization: ['clip'] }, /lacks the "clipping"/],
  [{ projection: lspg, stabilization: [{ use: 'clip', bounds: { c: {} } }] }, /no field "c"/],
])('refuses %j', (rom, message) => expect(reduce(rom)).rejects.toThrow(message))
