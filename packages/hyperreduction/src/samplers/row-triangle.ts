import type { Matrix } from '@subspan/linalg'

/** Smaller pivots count as zero. The sampled bases are orthonormal, so this needs no scale. */
const SINGULAR = 1e-14

/**
 * The factor R in the QR of chosen rows of a basis, updated by Givens rotations at O(cols^2) a row.
 * Its leading block is the factor of the leading columns, so it serves every nested fit.
 */
export class RowTriangle {
  private readonly size: number
  /** By rows. */
  private readonly entries: Float64Array
  private readonly incoming: Float64Array

  constructor(private readonly basis: Matrix) {
    this.size = basis.cols
    this.entries = new Float64Array(basis.cols * basis.cols)
    this.incoming = new Float64Array(basis.cols)
  }

  addRow(row: number): void {
    const { size, entries, incoming, basis } = this
    for (let j = 0; j < size; j++) incoming[j] = basis.data[row + j * basis.rows]
    for (let k = 0; k < size; k++) {
      const start = k * size
      const length = Math.hypot(entries[start + k], incoming[k])
      if (incoming[k] === 0 || length === 0) continue
      const cos = entries[start + k] / length
      const sin = incoming[k] / length
      for (let j = k; j < size; j++) {
        const upper = entries[start + j]
        entries[start + j] = cos * upper + sin * incoming[j]
        incoming[j] = cos * incoming[j] - sin * upper
      }
    }
  }

  /** The least-squares coefficients of column `target` on the first `count`, over the chosen rows. */
  fit(target: number, count: number): Float64Array {
    const x = Float64Array.from({ length: count }, (_, i) => this.entries[i * this.size + target])
    this.solve(x)
    return x
  }

  /** x = (R^T R)^-1 x */
  solveNormal(x: Float64Array): void {
    const { size, entries } = this
    for (let i = 0; i < size; i++) {
      x[i] = this.divideByPivot(x[i], i)
      for (let j = i + 1; j < size; j++) x[j] -= entries[i * size + j] * x[i]
    }
    this.solve(x)
  }

  private solve(x: Float64Array): void {
    const { size, entries } = this
    for (let i = x.length - 1; i >= 0; i--) {
      let sum = x[i]
      for (let j = i + 1; j < x.length; j++) sum -= entries[i * size + j] * x[j]
      x[i] = this.divideByPivot(sum, i)
    }
  }

  private divideByPivot(value: number, i: number): number {
    const pivot = this.entries[i * this.size + i]
    return pivot > SINGULAR ? value / pivot : 0
  }
}
