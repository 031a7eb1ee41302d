import type { Backend } from '../backend'
import { assembleBackend } from '../dense/assemble'
import type { Matrix } from '../matrix'
import { wasmPrimitives as wasm } from '../wasm/primitives'
import { pivotedQr, qr, schur, svd, symmetricEigen, triangularFactor } from './decompositions'
import type { OpenBlas } from './library'
import { multiply, operator } from './products'
import { bandedLu, cholesky, leastSquares, lu, solve, solveTriangular } from './solvers'

const shortSide = ({ rows, cols }: Matrix): number => Math.min(rows, cols)

/**
 * OpenBLAS for large operands, and the WebAssembly kernels for small ones, where they are faster.
 * The choice goes by shape alone, so results repeat. `load` is not called until it is needed, and
 * gives undefined if there is no OpenBLAS.
 */
export function openBlasBackend(load: () => OpenBlas | undefined): Backend {
  function route<Args extends unknown[], Result>(
    native: (blas: OpenBlas, ...args: Args) => Result,
    portable: (...args: Args) => Result,
    isLarge: (first: Args[0], second: Args[1], third: Args[2]) => boolean,
  ): (...args: Args) => Result {
    return (...args) => {
      const blas = isLarge(args[0], args[1], args[2]) ? load() : undefined
      return blas ? native(blas, ...args) : portable(...args)
    }
  }

  return {
    ...assembleBackend({
      multiply: route(
        multiply,
        wasm.multiply,
        (a, b) =>
          Math.min(a.data.length, b.data.length) > 0 && a.data.length + b.data.length > 2048,
      ),
      operator: route(operator, wasm.operator, (a) => a.data.length > 2048),
      qr: route(qr, wasm.qr, (a) => shortSide(a) > 16),
      pivotedQr: route(pivotedQr, wasm.pivotedQr, (a) => shortSide(a) > 32),
      triangularFactor: route(triangularFactor, wasm.triangularFactor, (_, cols) => cols > 16),
      svd: route(svd, wasm.svd, (a) => shortSide(a) > 16),
      symmetricEigen: route(symmetricEigen, wasm.symmetricEigen, (a) => a.rows > 16),
      schur: route(schur, wasm.schur, (a) => a.rows > 16),
      cholesky: route(cholesky, wasm.cholesky, (a) => a.rows > 32),
      solve: route(solve, wasm.solve, (a, b) => a.rows > 32 && b.cols > 0),
      solveTriangular: route(
        solveTriangular,
        wasm.solveTriangular,
        (t, b) => t.rows > 32 && b.cols > 0,
      ),
      lu: route(lu, wasm.lu, (size) => size > 56),
      bandedLu: route(
        bandedLu,
        wasm.bandedLu,
        (size, lower, upper) => Math.min(size, lower, upper) > 80,
      ),
      leastSquares: route(
        leastSquares,
        wasm.leastSquares,
        (rows, cols) => rows >= cols && cols > 12 && rows * cols > 6000,
      ),
    }),
    get name() {
      return load() ? 'openblas' : 'wasm'
    },
  }
}
