import type { Backend, SvdFactors } from './backend'
import { column, type Matrix, scaleRows } from './matrix'
import { scale } from './vector'

/**
 * X with A X = B.
 *
 * @throws RangeError if A is singular or not finite; `linalg.solve` returns undefined instead.
 */
export function solve(linalg: Backend, a: Matrix, b: Matrix): Matrix {
  const solution = linalg.solve(a, b)
  if (!solution) throw new RangeError(`The ${a.rows} x ${a.cols} matrix is singular or not finite.`)
  return solution
}

/** The X of least norm that minimises |A X - B|, for A of any shape and rank. */
export function solveLeastSquares(linalg: Backend, a: Matrix, b: Matrix): Matrix {
  const { u, singularValues, v } = truncatedSvd(linalg, a)
  const coordinates = linalg.multiply(u, b, { transposeA: true })
  const inverses = singularValues.map((value) => 1 / value)
  return linalg.multiply(v, scaleRows(coordinates, inverses))
}

/** A^+ = V diag(1/s) U^T, over the singular values above rounding. */
export function pseudoInverse(linalg: Backend, a: Matrix): Matrix {
  const { u, singularValues, v } = truncatedSvd(linalg, a)
  for (let j = 0; j < v.cols; j++) scale(column(v, j), 1 / singularValues[j])
  return linalg.multiply(v, u, { transposeB: true })
}

function truncatedSvd(linalg: Backend, a: Matrix): SvdFactors {
  const cutoff = Math.max(a.rows, a.cols) * Number.EPSILON
  return linalg.svd(a, {
    keep: (values) => values.filter((value) => value > cutoff * values[0]).length,
  })
}
