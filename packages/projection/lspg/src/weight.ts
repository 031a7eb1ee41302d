import { equationWeights } from '@subspan/basis'
import type { Basis, SampledApproximation } from '@subspan/core'
import { type Backend, gather, type Matrix, scaleRows, transpose } from '@subspan/linalg'

/** A diagonal, or a dense matrix, on the kept rows. */
type Factor = Float64Array | Matrix

/** LSPG minimises |A r|. Plain data. */
export interface Weight {
  /** A; the identity if absent. */
  readonly residual?: Factor
  /** What stands for A on the Jacobian, if not A itself. */
  readonly jacobian?: Factor
}

/**
 * The weight of an approximation. With a Jacobian fit of its own, the step minimises
 * |E J p + U_J^T U_R D r| for the fits D and E. That is eq. (51) of Carlberg, Bou-Mosleh and Farhat,
 * "Efficient non-linear model reduction via a least-squares Petrov-Galerkin projection and
 * compressive tensor approximations", without its QR factor, which an orthonormal U_J makes idle.
 */
export function weightOf(
  linalg: Backend,
  basis: Basis,
  approximation?: SampledApproximation,
): Weight {
  if (!approximation) return basis.scale ? { residual: equationWeights(basis) } : {}
  const scales = gather(equationWeights(basis), approximation.rows)
  const onScaledRows = (fit: Matrix): Matrix => transpose(scaleRows(transpose(fit), scales))
  switch (approximation.kind) {
    case 'collocation':
      return basis.scale ? { residual: scales } : {}
    case 'quadrature':
      return { residual: scales.map((scale, i) => scale * Math.sqrt(approximation.weights[i])) }
    case 'gappy': {
      const { fit, jacobian } = approximation
      if (!jacobian) return { residual: onScaledRows(fit) }
      const overlap = linalg.multiply(jacobian.basis, approximation.basis, { transposeA: true })
      return {
        residual: onScaledRows(linalg.multiply(overlap, fit)),
        jacobian: onScaledRows(jacobian.fit),
      }
    }
  }
}

export interface WeightOperator {
  /** The length of a weighted residual. */
  readonly size: number
  apply(residual: Float64Array, out: Float64Array): void
  applyToJacobian(jacobian: Matrix, out: Matrix): void
  /** The transpose of what `applyToJacobian` applies. */
  applyAdjoint(weighted: Float64Array, out: Float64Array): void
}

export function weightOperator(linalg: Backend, weight: Weight, rows: number): WeightOperator {
  const onResidual = factorOperator(linalg, weight.residual, rows)
  if (!weight.jacobian) return onResidual
  return { ...factorOperator(linalg, weight.jacobian, rows), apply: onResidual.apply }
}

function factorOperator(linalg: Backend, factor: Factor | undefined, rows: number): WeightOperator {
  if (!factor) {
    return {
      size: rows,
      apply: (x, out) => out.set(x),
      applyAdjoint: (x, out) => out.set(x),
      applyToJacobian: (x, out) => out.data.set(x.data),
    }
  }
  if (factor instanceof Float64Array) {
    const apply = (x: Float64Array, out: Float64Array): void => {
      for (let i = 0; i < rows; i++) out[i] = factor[i] * x[i]
    }
    return {
      size: rows,
      apply,
      applyAdjoint: apply,
      applyToJacobian(x, out) {
        out.data.set(x.data)
        scaleRows(out, factor)
      },
    }
  }
  const operator = linalg.operator(factor)
  return {
    size: factor.rows,
    apply: operator.apply,
    applyToJacobian: operator.applyToBlock,
    applyAdjoint: operator.applyTransposed,
  }
}
