import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { distance, norm } from '../vector'
import { wasmBackend } from '../wasm/backend'
import { analyse } from './analysis'
import { sparseIdentity } from './build'
import { gmres } from './gmres'
import { incompleteLu } from './ilu'
import { sparseLu } from './lu'
import { sparseApply } from './matrix'
import {
  assemble,
  convectionDiffusion,
  FIVE_POINTS,
  gridMatrix,
  saddlePoint,
  uniform,
} from './problems.fixture'
import { sparseSolver } from './solver'

function product(a, x) {
  const out = new Float64Array(a.rows)
  sparseApply(a, x, out)
  return out
}

const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

/** The worst residual, relative to the largest entry of its row and of the solution. */
function backwardError(a, solver) {
  expect(solver.factor(a.values)).toBe(true)
  const rhs = product(a, Float64Array.from({ length: a.rows }, uniform(7)))
  const x = rhs.slice()
  solver.solve(x)
  const rowSize = (i) => largest(a.values.subarray(a.rowStart[i], a.rowStart[i + 1]))
  return largest(product(a, x).map((value, i) => (value - rhs[i]) / rowSize(i))) / largest(x)
}

describe('sparse LU', () => {
  it('solves unsymmetric patterns with empty diagonals and badly scaled rows', () => {
    const check = (size, extra, seed) => {
      const random = uniform(seed)
      const pick = () => Math.floor((size * (random() + 1)) / 2)
      const shift = pick()
      const a = assemble(size, (add) => {
        for (let i = 0; i < size; i++) {
          const scale = 10 ** (8 * random())
          add(i, (i + shift) % size, scale * (2 + random()))
          for (let k = 0; k < extra; k++) add(i, pick(), scale * random())
        }
      })
      expect(backwardError(a, sparseLu(a))).toBeLessThan(1e-12)
    }
    const sizes = fc.integer({ min: 1, max: 300 })
    fc.assert(fc.property(sizes, fc.nat(3), fc.integer(), check), { numRuns: 120 })
  })

  it('refactors grids of multi-variable cells with new values', () => {
    const check = (side, fields, periodic, seed) => {
      const a = gridMatrix(side, fields, FIVE_POINTS, () => 0, periodic)
      const solver = sparseSolver(wasmBackend, a)
      const random = uniform(seed)
      for (let round = 0; round < 2; round++) {
        a.values.set(a.values.map(random))
        expect(backwardError(a, solver)).toBeLessThan(1e-12)
      }
    }
    const [sides, fields] = [fc.integer({ min: 2, max: 20 }), fc.integer({ min: 1, max: 4 })]
    fc.assert(fc.property(sides, fields, fc.boolean(), fc.integer(), check), { numRuns: 25 })
  })

  it.each([1, 1e-6, 1e4])('solves a saddle-point system at viscosity %s', (viscosity) => {
    const a = saddlePoint(12, viscosity, uniform(1))
    expect(backwardError(a, sparseSolver(wasmBackend, a))).toBeLessThan(1e-13)
  })

  it('finds room when nearly every pivot is delayed', () => {
    const size = 600
    const a = assemble(size, (add) => {
      for (let i = 0; i < size; i++) {
        add(i, (i + 1) % size, 1)
        add(i, i, 1e-9)
        add(i, (i + 25) % size, 1e-9)
      }
    })
    expect(backwardError(a, sparseLu(a))).toBeLessThan(1e-15)
  })

  it('keeps a global constraint from spoiling the order', () => {
    const grid = convectionDiffusion(40)
    const a = assemble(grid.rows + 1, (add) => {
      for (let i = 0; i < grid.rows; i++) {
        for (let k = grid.rowStart[i]; k < grid.rowStart[i + 1]; k++)
          add(i, grid.columns[k], grid.values[k])
        add(i, grid.rows, 1)
        add(grid.rows, i, 1)
      }
    })
    expect(backwardError(a, sparseLu(a))).toBeLessThan(1e-12)
    const { unknownStart } = analyse(a)
    expect(largest(unknownStart.slice(1).map((end, f) => end - unknownStart[f]))).toBeLessThan(80)
  })

  it('reports singular and non-finite matrices, and recovers', () => {
    const a = convectionDiffusion(30)
    const solver = sparseLu(a)
    const changed = (change) => a.values.map((value, k) => change(value, k, a.columns[k]))
    expect(solver.factor(changed((value, _, col) => (col === 77 ? 0 : value)))).toBe(false)
    expect(solver.factor(changed((value, k) => (k < a.rowStart[1] ? 0 : value)))).toBe(false)
    expect(solver.factor(changed((value, k) => (k === 99 ? Number.NaN : value)))).toBe(false)
    expect(backwardError(a, solver)).toBeLessThan(1e-14)
    const repeatedRow = assemble(40, (add) => {
      for (let i = 0; i < 40; i++) {
        for (const j of [0, 1, 7]) add(i, ((i % 39) + j) % 40, 1 / (3 + j))
      }
    })
    expect(sparseLu(repeatedRow).factor(repeatedRow.values)).toBe(false)
  })
})

describe('GMRES', () => {
  const a = convectionDiffusion(20)
  const exact = Float64Array.from({ length: a.rows }, uniform(3))
  const rhs = product(a, exact)
  function run(precondition, options) {
    const solver = gmres(
      { size: a.rows, apply: (x, out) => sparseApply(a, x, out), precondition },
      options,
    )
    const x = new Float64Array(a.rows)
    return { status: solver.solve(rhs, x), x, iterations: solver.iterations }
  }

  it('meets its tolerance across restarts, sooner with ILU(0)', () => {
    const ilu = incompleteLu(a)
    expect(ilu.factor(a.values)).toBe(true)
    const [plain, helped] = [undefined, ilu.solve].map((m) =>
      run(m, { restart: 8, tolerance: 1e-11 }),
    )
    for (const { status, x } of [plain, helped]) {
      expect(status).toBe('converged')
      expect(distance(product(a, x), rhs)).toBeLessThan(1e-11 * norm(rhs))
    }
    expect(helped.iterations).toBeLessThan(plain.iterations / 2)
  })

  it('says when it stops short or breaks down', () => {
    expect(run(undefined, { maxIterations: 3 })).toMatchObject({
      status: 'unconverged',
      iterations: 3,
    })
    expect(run((x) => x.fill(0)).status).toBe('singular')
    expect(run((x) => x.fill(Number.NaN)).status).toBe('non-finite')
  })

  it('has an exact preconditioner in ILU(0) where there is no fill', () => {
    const band = gridMatrix(6, 2, FIVE_POINTS.slice(0, 3), (offset, diagonal) =>
      diagonal ? 9 : offset + 0.5,
    )
    expect(backwardError(band, incompleteLu(band))).toBeLessThan(1e-14)
    expect(incompleteLu(sparseIdentity(2)).factor(Float64Array.of(1, 0))).toBe(false)
  })
})
