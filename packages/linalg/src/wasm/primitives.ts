import type { Primitives } from '../dense/assemble'
import { multiply, operator } from './products'
import { householderQr, triangularFactor } from './qr'
import { bandedLu, cholesky, leastSquares, lu, solve, solveTriangular } from './solvers'
import { schur, svd, symmetricEigen } from './spectral'

export const wasmPrimitives: Primitives = {
  multiply,
  qr: (a) => householderQr(a, false),
  pivotedQr: (a) => householderQr(a, true),
  svd,
  triangularFactor,
  cholesky,
  solveTriangular,
  solve,
  symmetricEigen,
  schur,
  operator,
  lu,
  bandedLu,
  leastSquares,
}
