import type { SchurFactors, SvdFactors, SvdOptions, SymmetricEigen } from '../backend'
import { copyBlock, upperPart } from '../dense/blocks'
import { magnitude, squareSize } from '../dense/operands'
import { column, identity, type Matrix, matrix } from '../matrix'
import { scale } from '../vector'
import { iterateToSchur } from './francis'
import { diagonalizeBidiagonal, diagonalizeTridiagonal } from './implicit-qr'
import { borrow, type Reservation } from './memory'
import { RotationLog } from './rotations'

/** Reflectors in borrowed memory, the first of which starts in row `offset`. */
interface Reflectors {
  readonly factors: Matrix
  readonly taus: Float64Array
  readonly offset: 0 | 1
}

/** Q [X; 0], by way of `work`. */
function applyReflectors(
  { kernels }: Reservation,
  { factors, taus, offset }: Reflectors,
  x: Matrix,
  work: Float64Array,
): Matrix {
  const { rows, cols, data } = factors
  const result = matrix(rows, x.cols, work.subarray(0, rows * x.cols).fill(0))
  copyBlock(x.rows, x.cols, [x, 0, 0], [result, 0, 0])
  const [source, target] = [data, work].map(({ byteOffset }) => byteOffset + 8 * offset)
  kernels.applyQ(
    rows - offset,
    cols - offset,
    source,
    rows,
    taus.byteOffset,
    x.cols,
    target,
    rows,
    false,
  )
  return matrix(rows, x.cols, result.data.slice())
}

/** The diagonal or the subdiagonal, the latter padded with a zero. */
function diagonalOf({ rows, cols, data }: Matrix, offset: 0 | 1): Float64Array {
  const entries = new Float64Array(cols)
  for (let k = 0; k + offset < cols; k++) entries[k] = data[k + offset + k * rows]
  return entries
}

/** Divides by a power of two near the largest entry, and returns it. */
function normalize(data: Float64Array): number {
  const size = magnitude(data)
  scale(data, 1 / size)
  return size
}

/** The Golub-Kahan SVD, for rows >= cols. */
export function svd({ rows, cols, data }: Matrix, { keep }: SvdOptions = {}): SvdFactors {
  return borrow([data.length, cols, cols * cols, cols, data.length], (lent) => {
    const [entries, leftTaus, rightEntries, rightTaus, work] = lent.arrays
    const [a, p, b, q, w] = lent.arrays.map(({ byteOffset }) => byteOffset)
    entries.set(data)
    const size = normalize(entries)
    lent.kernels.reduceToBidiagonal(rows, cols, a, p, b, q, w)
    const left: Reflectors = { factors: matrix(rows, cols, entries), taus: leftTaus, offset: 0 }
    const right: Reflectors = {
      factors: matrix(cols, cols, rightEntries),
      taus: rightTaus,
      offset: 1,
    }

    const values = diagonalOf(left.factors, 0)
    const [leftLog, rightLog] = [new RotationLog(), new RotationLog()]
    diagonalizeBidiagonal(values, diagonalOf(right.factors, 1), leftLog, rightLog)
    const order = [...values.keys()].sort((i, j) => Math.abs(values[j]) - Math.abs(values[i]))
    const singularValues = Float64Array.from(order, (k) => size * Math.abs(values[k]))
    const kept = order.slice(0, keep?.(singularValues) ?? cols)

    const u = applyReflectors(lent, left, leftLog.columns(cols, kept), work)
    const v = applyReflectors(lent, right, rightLog.columns(cols, kept), work)
    for (const [j, k] of kept.entries()) if (values[k] < 0) scale(column(v, j), -1)
    return { u, singularValues, v }
  })
}

/** Runs `finish` on the Hessenberg form of A / size, with a function that multiplies by its Q. */
function withHessenberg<Result>(
  a: Matrix,
  symmetric: boolean,
  finish: (factors: Matrix, size: number, applyQ: (x: Matrix) => Matrix) => Result,
): Result {
  const n = squareSize(a)
  return borrow([n * n, n, n * n], (lent) => {
    const [entries, taus, work] = lent.arrays
    entries.set(a.data)
    for (let j = 0; symmetric && j < n; j++) {
      for (let i = 0; i < j; i++) entries[i + j * n] = entries[j + i * n]
    }
    const size = normalize(entries)
    lent.kernels.reduceToHessenberg(
      n,
      entries.byteOffset,
      taus.byteOffset,
      work.byteOffset,
      symmetric,
    )
    const factors = matrix(n, n, entries)
    return finish(factors, size, (x) =>
      applyReflectors(lent, { factors, taus, offset: 1 }, x, work),
    )
  })
}

export function symmetricEigen(a: Matrix): SymmetricEigen {
  return withHessenberg(a, true, (factors, size, applyQ) => {
    const values = diagonalOf(factors, 0)
    const log = new RotationLog()
    diagonalizeTridiagonal(values, diagonalOf(factors, 1), log)
    const order = [...values.keys()].sort((i, j) => values[i] - values[j])
    return {
      values: Float64Array.from(order, (k) => size * values[k]),
      vectors: applyQ(log.columns(a.rows, order)),
    }
  })
}

export function schur(a: Matrix, vectors: boolean): SchurFactors {
  return withHessenberg(a, false, (factors, size, applyQ) => {
    const t = upperPart(factors, a.rows, 1)
    const q = vectors ? applyQ(identity(a.rows)) : undefined
    iterateToSchur(t, q)
    scale(t.data, size)
    return { q: q ?? matrix(0, 0), t }
  })
}
