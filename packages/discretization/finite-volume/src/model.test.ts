import {
  ADMISSIBILITY,
  CONSERVATION,
  GEOMETRY,
  JACOBIAN,
  SAMPLING,
  STABLE_STEP,
  seededRandom,
} from '@subspan/core'
import { gather, sparseApply } from '@subspan/linalg'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { GRIDS, gasProblem, initialState, largest, rateOf, viscousGas } from './flows.fixture'
import {
  atCellCentres,
  farField,
  finiteVolumeModel,
  gasDynamics,
  prescribed,
  scalar,
  vector,
} from './index'

function roughState(model, seed) {
  const random = seededRandom(seed)
  return initialState(model).map((value) => value + 0.3 * (random.uniform() - 0.5))
}

function jacobianTimes(model, state, direction) {
  const jacobian = JACOBIAN.require(model).at(0.3, state)
  const product = new Float64Array(jacobian.rows)
  sparseApply(jacobian, direction, product)
  return product
}

describe.each([
  ['line', 'roe', 1, 'none', false, ['open']],
  ['line', 'hllc', 2, 'mc', true, ['periodic']],
  ['stretchedLine', 'roe', 2, 'van-leer', true, ['far']],
  ['square', 'rusanov-roe', 1, 'none', false, ['walls', 'periodic']],
  ['stretched', 'rusanov', 2, 'minmod', false, ['periodic', 'flux']],
  ['curved', 'hllc', 1, 'none', true, ['far', 'walls']],
  ['curved', 'roe', 2, 'van-albada', true, ['open', 'periodic']],
])('%s grid, %s, order %i, %s, viscous %s, %j', (shape, flux, order, limiter, viscous, ends) => {
  const problem = gasProblem({ grid: GRIDS[shape](7, 5), flux, order, limiter, viscous, ends })
  const model = finiteVolumeModel(problem)
  const runs = { seed: 3, numRuns: 10 }

  it('has a Jacobian that agrees with differences', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const state = roughState(model, seed)
      const random = seededRandom(seed + 1)
      const direction = state.map(() => random.normal())
      const [ahead, behind] = [1e-8, -1e-8].map((h) =>
        rateOf(
          model,
          state.map((value, i) => value + h * direction[i]),
          0.3,
        ),
      )
      const exact = jacobianTimes(model, state, direction)
      const errors = exact.map((value, i) => value - (ahead[i] - behind[i]) / 2e-8)
      expect(largest(errors)).toBeLessThan(1e-6 * largest(exact))
    })
    fc.assert(property, runs)
  })

  it('samples the same rows as the whole, bit for bit', () => {
    const rowLists = fc.array(fc.nat(model.size - 1), { minLength: 1, maxLength: 12 })
    const property = fc.property(fc.nat(), rowLists, (seed, list) => {
      const rows = Int32Array.from(list)
      const sampled = SAMPLING.require(model).sample(rows)
      for (const each of [model, sampled]) each.setParameters({ a: (seed % 7) / 30 })
      const [state, direction] = [roughState(model, seed), roughState(model, seed + 1)]
      const [part, partDirection] = [state, direction].map((x) => gather(x, sampled.stencil))
      expect(rateOf(sampled, part, 0.3, rows.length)).toEqual(
        gather(rateOf(model, state, 0.3), rows),
      )
      expect(jacobianTimes(sampled, part, partDirection)).toEqual(
        gather(jacobianTimes(model, state, direction), rows),
      )
      sampled.initialState(part)
      expect(part).toEqual(gather(initialState(model), sampled.stencil))
    })
    fc.assert(property, runs)
  })
})

describe.each(['roe', 'hllc', 'rusanov', 'rusanov-roe'])('the %s flux on a curved grid', (flux) => {
  const grid = GRIDS.curved(8, 6)

  it('preserves a free stream', () => {
    const gas = gasDynamics({ dimensions: 2, flux, gamma: () => 1.4 })
    const stream = (at) => gas.conserved({ rho: 1.2, V: [0.7, -0.3], p: 0.9 }, at)
    const ends = [prescribed(stream), farField(stream)]
    const model = finiteVolumeModel({
      grid,
      order: 2,
      physics: viscousGas(gas),
      boundaries: [ends, ends],
      initial: atCellCentres(grid, stream),
    })
    expect(largest(rateOf(model, initialState(model)))).toBeLessThan(1e-13)
  })

  it('conserves mass, energy and the scalar between walls', () => {
    const problem = gasProblem({ grid, flux, order: 2, ends: ['periodic', 'walls'] })
    const model = finiteVolumeModel(problem)
    model.setParameters({ a: 0 })
    const rate = rateOf(model, roughState(model, 1))
    const totals = [0, 0, 0, 0, 0]
    for (const [i, volume] of CONSERVATION.require(model)().entries()) {
      totals[i % 5] += volume * rate[i]
    }
    expect(largest([totals[0], totals[3], totals[4]])).toBeLessThan(1e-14)
    expect(Math.abs(totals[2])).toBeGreaterThan(1e-3)
  })
})

describe('a finite-volume model', () => {
  const square = (n, m) =>
    finiteVolumeModel(gasProblem({ grid: GRIDS.square(n, m), ends: ['walls', 'open'] }))

  it('is built and sampled without work of the size of the grid', () => {
    const grid = GRIDS.curved(20_000)
    let vertices = 0
    function vertex(i, j) {
      vertices++
      return grid.vertex(i, j)
    }
    const problem = gasProblem({ grid: { ...grid, vertex }, ends: ['walls', 'open'] })
    const sampling = SAMPLING.require(finiteVolumeModel(problem))
    const sampled = sampling.sample(Int32Array.from(sampling.companions(1_000_000_502)))
    const state = new Float64Array(25)
    sampled.initialState(state)
    expect(sampled.stencil).toHaveLength(25)
    expect(rateOf(sampled, state, 0, 5).every(Number.isFinite)).toBe(true)
    expect(vertices).toBeLessThan(200)
  })

  it('names the cell and field of a negative density or pressure, in a sample too', () => {
    const model = square(6, 5)
    const state = initialState(model)
    expect(ADMISSIBILITY.require(model).check(state)).toBeUndefined()
    state[5 * 14 + 3] = 0.01
    const sampled = SAMPLING.require(model).sample(Int32Array.of(5 * 20))
    const violation = { cause: 'negative pressure', field: 'E', index: 14 }
    expect(ADMISSIBILITY.require(model).check(state)).toEqual(violation)
    expect(ADMISSIBILITY.require(sampled).check(gather(state, sampled.stencil))).toEqual(violation)
    state[5 * 9] = -1
    expect(ADMISSIBILITY.require(model).check(state)).toMatchObject({ field: 'rho', index: 9 })
  })

  it('has volumes and vertices that fill its domain', () => {
    const model = square(4, 2)
    expect([...new Set(CONSERVATION.require(model)())]).toEqual([1 / 8])
    expect([...GEOMETRY.require(model)().points.data.slice(-4)]).toEqual([0.75, 1, 1, 1])
  })

  it('gives the limit 1 / (|a|/dx + |b|/dy + 2 nu/dx^2 + 2 nu/dy^2) of forward Euler', () => {
    const grid = GRIDS.square(10, 20)
    const model = finiteVolumeModel({
      grid,
      physics: {
        fields: ['w'],
        flux: ([w], _, { normal }) => vector('dot([2, 3], normal) * w', { w, normal }),
        waveSpeed: (_, { normal }) => scalar('abs(dot([2, 3], normal))', { normal }),
        viscosity: { variables: (state) => state, flux: () => [0], diffusivity: () => 0.1 },
      },
      boundaries: ['periodic', 'periodic'],
      initial: () => () => [1],
    })
    expect(STABLE_STEP.require(model).at(0, initialState(model))).toBeCloseTo(1 / 180, 15)
  })
})
