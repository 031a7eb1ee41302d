import { type SparseMatrix, type SparsePattern, sparseIndex } from './matrix'

const LEAST_WEIGHT = 1e-8

export function largestMagnitude(x: Float64Array, from = 0, to: number = x.length): number {
  let largest = 0
  for (let i = from; i < to; i++) largest = Math.max(largest, Math.abs(x[i]))
  return largest
}

/** Scales the rows of a matrix, so that the choice of pivots does not depend on their units. */
export class RowScaling {
  readonly scaled: SparseMatrix
  /** What each row was multiplied by. */
  readonly factors: Float64Array
  /** The largest entry of each scaled row: one, or less for a constraint. */
  readonly weights: Float64Array
  leastWeight = 1
  private readonly diagonal: Int32Array

  constructor(pattern: SparsePattern) {
    const { rows, cols, rowStart, columns } = pattern
    this.scaled = { rows, cols, rowStart, columns, values: new Float64Array(columns.length) }
    this.factors = new Float64Array(rows)
    this.weights = new Float64Array(rows)
    this.diagonal = new Int32Array(rows).map((_, i) => sparseIndex(pattern, i, i))
  }

  /** False if a row is zero or not finite. */
  update(values: Float64Array): boolean {
    const { rows, rowStart, values: scaled } = this.scaled
    for (let i = 0; i < rows; i++) {
      const factor = 1 / largestMagnitude(values, rowStart[i], rowStart[i + 1])
      if (!(factor > 0 && Number.isFinite(factor))) return false
      this.factors[i] = factor
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) scaled[k] = factor * values[k]
    }
    this.weights.fill(1)
    this.leastWeight = 1
    for (let i = 0; i < rows; i++) if (this.diagonalSize(i) === 0) this.weighConstraint(i)
    return true
  }

  private diagonalSize(i: number): number {
    return this.diagonal[i] < 0 ? 0 : Math.abs(this.scaled.values[this.diagonal[i]])
  }

  /**
   * Brings a row without a diagonal down to the diagonals of its columns. Otherwise, at a low
   * viscosity, the continuity equations would delay every velocity pivot.
   */
  private weighConstraint(i: number): void {
    const { rowStart, columns, values } = this.scaled
    let diagonals = 0
    let entries = 0
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const size = this.diagonalSize(columns[k])
      diagonals += size * Math.abs(values[k])
      entries += Math.abs(values[k])
    }
    if (diagonals === 0) return
    const weight = Math.max(diagonals / entries, LEAST_WEIGHT)
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] *= weight
    this.factors[i] *= weight
    this.weights[i] = weight
    this.leastWeight = Math.min(this.leastWeight, weight)
  }
}
