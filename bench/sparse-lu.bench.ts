// Sparse LU beside SciPy's default splu, on five-point convection-diffusion with 160,000 unknowns.
import {
  type SparseMatrix,
  sparseApply,
  sparseIndex,
  sparseMatrix,
  sparseSolver,
  wasmBackend,
} from '@subspan/linalg'
import { bestOf, pythonPeer, report, reportSpeedup } from './measure'

const SIDE = 400
const SIZE = SIDE * SIDE

function stencil(cell: number): number[] {
  const across = [cell - 1, cell + 1].filter(
    (other) => Math.floor(other / SIDE) === Math.floor(cell / SIDE),
  )
  return [cell, ...across, cell - SIDE, cell + SIDE].filter((other) => other >= 0 && other < SIZE)
}

function convectionDiffusion(): SparseMatrix {
  const a = sparseMatrix(SIZE, SIZE, stencil)
  for (let i = 0; i < SIZE; i++) {
    for (const j of stencil(i))
      a.values[sparseIndex(a, i, j)] = [-1.3, 4, -0.7][1 + Math.sign(j - i)]
  }
  return a
}

const a = convectionDiffusion()
const first = bestOf(3, () => sparseSolver(wasmBackend, a).factor(a.values))
const solver = sparseSolver(wasmBackend, a)
const again = bestOf(3, () => solver.factor(a.values))
const rhs = new Float64Array(SIZE)
const x = new Float64Array(SIZE).fill(1)
sparseApply(a, x, rhs)
const solve = bestOf(5, () => {
  x.set(rhs)
  solver.solve(x)
})
const error = x.reduce((worst, value) => Math.max(worst, Math.abs(value - 1)), 0)
report('sparse LU, largest error of the solution', error, { atMost: 1e-10 })

const scipy = pythonPeer<{ factor: number; solve: number }>('sparse_lu.py', [String(SIDE)])
if (scipy) {
  reportSpeedup('analysis and factorization, against splu', first, scipy.factor, { atLeast: 1 })
  reportSpeedup('factorization with the analysis reused, against splu', again, scipy.factor)
  reportSpeedup('one solve, against splu', solve, scipy.solve)
}
