import type { Backend } from '../backend'
import { copyBlock } from '../dense/blocks'
import { columnRange, copyMatrix, identity, type Matrix, matrix, transpose } from '../matrix'
import { solveLeastSquares } from '../solve'
import { addScaled, distance, norm, scale } from '../vector'
import { solveLyapunov, symmetricPart } from './lyapunov'

const MAX_SIGN_ITERATIONS = 100
/** Of the change in an iterate, relative to its norm. The refinement supplies the other digits. */
const SIGN_TOLERANCE = 1e-8
const REFINEMENTS = 2

/**
 * The symmetric X with A^T X + X A - X G X + Q = 0 for which A - G X is stable; undefined if there
 * is none. G and Q are symmetric and positive semidefinite.
 *
 * By the sign of the Hamiltonian matrix, then Newton's method: Byers, "Solving the algebraic Riccati
 * equation with the matrix sign function", Linear Algebra Appl. 85, 1987.
 */
export function solveRiccati(linalg: Backend, a: Matrix, g: Matrix, q: Matrix): Matrix | undefined {
  let x = fromStableSubspace(linalg, a, g, q)
  for (let pass = 0; x; pass++) {
    const feedback = linalg.multiply(g, x)
    const closed = copyMatrix(a)
    addScaled(closed.data, -1, feedback.data)
    if (!linalg.eigenvalues(closed).real.every((rate) => rate < 0)) return undefined
    if (pass === REFINEMENTS) break
    const source = symmetricPart(linalg.multiply(x, feedback))
    addScaled(source.data, 1, q.data)
    x = solveLyapunov(linalg, closed, source)
  }
  return x
}

/** The columns of [I; X] span the stable subspace of [A, -G; -Q, -A^T], where sign + I is zero. */
function fromStableSubspace(linalg: Backend, a: Matrix, g: Matrix, q: Matrix): Matrix | undefined {
  const n = a.rows
  // X = unit X', which makes the two off-diagonal blocks equally large.
  const ratio = Math.sqrt(norm(q.data) / norm(g.data))
  const unit = ratio > 0 && Number.isFinite(ratio) ? ratio : 1
  const hamiltonian = matrix(2 * n, 2 * n)
  function place(block: Matrix, factor: number, row: number, col: number): void {
    const scaled = copyMatrix(block)
    scale(scaled.data, factor)
    copyBlock(n, n, [scaled, 0, 0], [hamiltonian, row, col])
  }
  place(a, 1, 0, 0)
  place(g, -unit, 0, n)
  place(q, -1 / unit, n, 0)
  place(transpose(a), -1, n, n)

  const sign = matrixSign(linalg, hamiltonian)
  if (!sign) return undefined
  addScaled(sign.data, 1, identity(2 * n).data)
  const x = solveLeastSquares(linalg, columnRange(sign, n, 2 * n), columnRange(sign, 0, n))
  scale(x.data, -unit)
  return symmetricPart(x)
}

/** Z <- (c Z + (c Z)^-1) / 2, scaled by norms. Undefined if an eigenvalue lies on the imaginary axis. */
function matrixSign(linalg: Backend, start: Matrix): Matrix | undefined {
  let current = start
  for (let iteration = 0; iteration < MAX_SIGN_ITERATIONS; iteration++) {
    const next = linalg.solve(current, identity(start.rows))
    if (!next) return undefined
    const factor = Math.sqrt(norm(next.data) / norm(current.data))
    scale(next.data, 0.5 / factor)
    addScaled(next.data, 0.5 * factor, current.data)
    if (distance(next.data, current.data) <= SIGN_TOLERANCE * norm(next.data)) return next
    current = next
  }
  return undefined
}
