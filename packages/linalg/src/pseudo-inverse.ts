import type { Backend } from './backend'
import { column, type Matrix } from './matrix'
import { scale } from './vector'

/** A^+ = V diag(1/s) U^T, over the singular values above rounding. */
export function pseudoInverse(linalg: Backend, a: Matrix): Matrix {
  const cutoff = Math.max(a.rows, a.cols) * Number.EPSILON
  const { u, singularValues, v } = linalg.svd(a, {
    keep: (values) => values.filter((value) => value > cutoff * values[0]).length,
  })
  for (let j = 0; j < v.cols; j++) scale(column(v, j), 1 / singularValues[j])
  return linalg.multiply(v, u, { transposeB: true })
}
