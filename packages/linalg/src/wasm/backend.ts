import type { Backend } from '../backend'
import { householderQr, svd } from './orthogonal'
import { multiply, operator } from './products'
import { bandedLu, leastSquares, lu } from './solvers'

/** The back end that runs everywhere: WebAssembly SIMD kernels, compiled on first use. */
export const wasmBackend: Backend = {
  name: 'wasm',
  multiply,
  qr: (a) => householderQr(a, false),
  pivotedQr: (a) => householderQr(a, true),
  svd,
  operator,
  lu,
  bandedLu,
  leastSquares,
}
