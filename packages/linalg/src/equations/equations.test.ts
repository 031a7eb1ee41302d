import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromRows, identity, matrix } from '../matrix'
import { addScaled, distance, norm } from '../vector'
import { wasmBackend } from '../wasm/backend'
import { semidefiniteFactor, solveLyapunov, symmetricPart } from './lyapunov'
import { solveRiccati } from './riccati'

const linalg = wasmBackend
const scalar = (value) => fromRows([[value]])
const squares = fc
  .integer({ min: 1, max: 9 })
  .chain((n) =>
    fc
      .array(fc.integer({ min: -100, max: 100 }), { minLength: n * n, maxLength: n * n })
      .map((entries) => matrix(n, n, new Float64Array(entries.map((entry) => entry / 100)))),
  )

/** A^T X + X A + I */
function lyapunovResidual(a, x) {
  const residual = identity(a.rows)
  addScaled(residual.data, 2, symmetricPart(linalg.multiply(x, a)).data)
  return residual
}

it('solves the Lyapunov equation of any stable matrix, and factors the solution', () => {
  fc.assert(
    fc.property(squares, (a) => {
      addScaled(a.data, -0.1 - Math.max(...linalg.eigenvalues(a).real), identity(a.rows).data)
      const x = solveLyapunov(linalg, a, identity(a.rows))
      expect(norm(lyapunovResidual(a, x).data)).toBeLessThan(1e-13 * (1 + norm(x.data)))
      const factor = semidefiniteFactor(linalg, x)
      const product = linalg.multiply(factor, factor, { transposeB: true })
      expect(distance(product.data, x.data)).toBeLessThan(1e-13 * norm(x.data))
    }),
  )
})

it('refuses a Lyapunov equation without a unique solution', () => {
  expect(() => solveLyapunov(linalg, scalar(0), scalar(1))).toThrow('sum to zero')
})

it('finds the stabilizing solution of the Riccati equation', () => {
  // 2 x - x^2 + 3 = 0 has the roots 3 and -1.
  expect(solveRiccati(linalg, scalar(1), scalar(1), scalar(3)).data[0]).toBeCloseTo(3, 13)
  fc.assert(
    fc.property(squares, (a) => {
      const unit = identity(a.rows)
      const x = solveRiccati(linalg, a, unit, unit)
      const square = linalg.multiply(x, x)
      expect(distance(lyapunovResidual(a, x).data, square.data)).toBeLessThan(1e-11)
      expect(linalg.cholesky(x)).toBeDefined()
    }),
  )
})

it('finds none if the control does not reach a growing mode', () => {
  const diagonal = (first, second) => matrix(2, 2, Float64Array.of(first, 0, 0, second))
  expect(solveRiccati(linalg, diagonal(1, -1), diagonal(0, 1), identity(2))).toBeUndefined()
})
