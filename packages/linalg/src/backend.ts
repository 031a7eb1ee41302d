import type { Matrix } from './matrix'

/**
 * Dense linear algebra. Back ends agree to rounding.
 *
 * Methods that take matrices leave them unchanged and allocate their result. Methods that return
 * an object with buffers are for time loops: set up once, they allocate nothing.
 */
export interface Backend {
  readonly name: 'wasm' | 'openblas'
  /** A B, with either factor transposed on request. */
  multiply(a: Matrix, b: Matrix, options?: ProductOptions): Matrix
  /** Thin QR: Q has min(rows, cols) orthonormal columns. */
  qr(a: Matrix): QrFactors
  /** Thin QR with column pivoting: column j of Q R is column `pivots[j]` of A. */
  pivotedQr(a: Matrix): PivotedQrFactors
  /** Thin SVD, A = U diag(s) V^T, with s falling. */
  svd(a: Matrix, options?: SvdOptions): SvdFactors
  /** Keeps a copy of A in the back end's memory, for repeated products. */
  operator(a: Matrix): Operator
  /** LU with partial pivoting, for repeated square systems of one size. */
  lu(size: number): LuSolver
  /** The same for a band of `lower` and `upper` off-diagonals. */
  bandedLu(size: number, lower: number, upper: number): LuSolver
  /** QR, for repeated full-rank least-squares problems with rows >= cols. */
  leastSquares(rows: number, cols: number): LeastSquaresSolver
}

export interface ProductOptions {
  readonly transposeA?: boolean
  readonly transposeB?: boolean
}

export interface QrFactors {
  readonly q: Matrix
  readonly r: Matrix
}

export interface PivotedQrFactors extends QrFactors {
  readonly pivots: Int32Array
}

export interface SvdOptions {
  /** How many singular vectors to form, given all the singular values. @defaultValue all */
  readonly keep?: (singularValues: Float64Array) => number
}

export interface SvdFactors {
  readonly u: Matrix
  /** All min(rows, cols) of them, however many vectors are kept. */
  readonly singularValues: Float64Array
  readonly v: Matrix
}

export interface Operator {
  /** out = A x */
  apply(x: Float64Array, out: Float64Array): void
  /** out = A^T x */
  applyTransposed(x: Float64Array, out: Float64Array): void
  /** out = A X */
  applyToBlock(x: Matrix, out: Matrix): void
}

export interface LuSolver {
  /** Clear this, write entry (i, j) at `indexOf(i, j)`, then `factor`, which overwrites it. */
  readonly entries: Float64Array
  indexOf(row: number, col: number): number
  /** False if the matrix is singular or not finite. */
  factor(): boolean
  /** Overwrites a right-hand side with the solution. */
  solve(x: Float64Array): void
}

export interface LeastSquaresSolver {
  /** Fill this, then `solve`, which overwrites it. */
  readonly matrix: Matrix
  /** out = argmin |A x - rhs|. False if A is rank deficient to rounding, or not finite. */
  solve(rhs: Float64Array, out: Float64Array): boolean
}
