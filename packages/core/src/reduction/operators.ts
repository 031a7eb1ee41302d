import type { Matrix } from '@subspan/linalg'

/** Columns at rising times: linear between them, constant beyond. */
export interface TabulatedLoad {
  readonly times: Float64Array
  readonly states: Matrix
}

/** One polynomial in the r coordinates q. Each part has r rows. Plain data. */
export interface ReducedTerm {
  /** The term is multiplied by the model's coefficients at these positions; by one if none. */
  readonly factors: readonly number[]
  readonly constant?: Float64Array
  readonly load?: TabulatedLoad
  readonly linear?: Matrix
  /** Column j + k r multiplies q_j q_k. */
  readonly quadratic?: Matrix
  /** Column j + k r + l r^2 multiplies q_j q_k q_l. */
  readonly cubic?: Matrix
}

/** mass dq/dt = the sum of the terms. Plain data. */
export interface ReducedOperators {
  readonly mass: Matrix
  readonly terms: readonly ReducedTerm[]
}

/** q -> matrix q + shift. Plain data. */
export interface AffineMap {
  readonly matrix: Matrix
  readonly shift: Float64Array
}
