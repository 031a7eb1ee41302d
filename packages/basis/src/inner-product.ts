import { type InnerProduct, InputError } from '@subspan/core'
import {
  addScaled,
  column,
  copyMatrix,
  dot,
  type Matrix,
  matrix,
  type QrFactors,
  type SparseMatrix,
  scale,
  scaleRows,
  sparseApply,
  sparseApplyToBlock,
} from '@subspan/linalg'

/** W X; X itself for the Euclidean product. */
export function applyInnerProduct(innerProduct: InnerProduct | undefined, x: Matrix): Matrix {
  if (!innerProduct) return x
  if (innerProduct instanceof Float64Array) return scaleRows(copyMatrix(x), innerProduct)
  return sparseApplyToBlock(innerProduct, x)
}

/** A = Q R with Q^T W Q = I, for well-conditioned A, by Gram-Schmidt run twice. */
export function orthonormalize(a: Matrix, weight: SparseMatrix): QrFactors {
  const q = copyMatrix(a)
  const r = matrix(a.cols, a.cols)
  const weighted = new Float64Array(a.rows)
  for (let j = 0; j < a.cols; j++) {
    const vector = column(q, j)
    for (let pass = 0; pass < 2; pass++) {
      sparseApply(weight, vector, weighted)
      for (let i = 0; i < j; i++) {
        const overlap = dot(column(q, i), weighted)
        addScaled(vector, -overlap, column(q, i))
        r.data[i + j * r.rows] += overlap
      }
    }
    sparseApply(weight, vector, weighted)
    const length = Math.sqrt(dot(vector, weighted))
    if (!(length > 0))
      throw new InputError('The matrix of the inner product is not positive definite.')
    scale(vector, 1 / length)
    r.data[j + j * r.rows] = length
  }
  return { q, r }
}
