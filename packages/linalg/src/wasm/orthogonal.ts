import type { PivotedQrFactors, SvdFactors, SvdOptions } from '../backend'
import {
  column,
  fromColumns,
  identity,
  type Matrix,
  matrix,
  selectRows,
  transpose,
} from '../matrix'
import { norm } from '../vector'
import { reserve } from './memory'
import { multiply } from './products'

export function householderQr({ rows, cols, data }: Matrix, pivot: boolean): PivotedQrFactors {
  const rank = Math.min(rows, cols)
  const { kernels, arrays } = reserve(data.length, rank, cols, rows * rank)
  const [factors, taus, order, q] = arrays
  factors.set(data)
  for (let j = 0; j < cols; j++) order[j] = j
  kernels.factorQr(rows, cols, factors.byteOffset, taus.byteOffset, pivot ? order.byteOffset : 0)
  q.set(identity(rows, rank).data)
  kernels.applyQ(rows, rank, factors.byteOffset, taus.byteOffset, rank, q.byteOffset, 0)
  const r = matrix(rank, cols)
  for (let j = 0; j < cols; j++) {
    r.data.set(factors.subarray(j * rows, j * rows + Math.min(j + 1, rank)), j * rank)
  }
  return { q: matrix(rows, rank, q.slice()), r, pivots: Int32Array.from(order) }
}

/** Pivoted QR, then one-sided Jacobi on R^T (Drmac and Veselic, SIAM J. Matrix Anal. Appl. 29, 2008). */
export function svd(a: Matrix, options: SvdOptions = {}): SvdFactors {
  if (a.rows < a.cols) {
    const { u, singularValues, v } = svd(transpose(a), options)
    return { u: v, singularValues, v: u }
  }
  const size = a.cols
  const { q, r, pivots } = householderQr(a, true)
  const { kernels, arrays } = reserve(size * size, size * size)
  const [scaledRight, left] = arrays.map((data) => matrix(size, size, data))
  transpose(r, scaledRight)
  left.data.set(identity(size).data)
  kernels.orthogonalizeColumns(size, scaledRight.data.byteOffset, left.data.byteOffset)

  const lengths = Array.from({ length: size }, (_, j) => norm(column(scaledRight, j)))
  const order = [...lengths.keys()].sort((i, j) => lengths[j] - lengths[i])
  const singularValues = Float64Array.from(order, (j) => lengths[j])
  const kept = order.slice(0, options.keep?.(singularValues) ?? size)
  if (kept.length === 0) return { u: matrix(a.rows, 0), singularValues, v: matrix(size, 0) }
  const right = fromColumns(
    kept.map((j) => column(scaledRight, j).map((x) => x / (lengths[j] || 1))),
  )
  const unpivot = new Int32Array(size)
  for (const [position, original] of pivots.entries()) unpivot[original] = position
  const u = multiply(q, fromColumns(kept.map((j) => column(left, j))))
  return { u, singularValues, v: selectRows(right, unpivot) }
}
