import { addScaled, dot, norm, scale } from './vector'

/** A column that keeps less than this share of its length, once orthogonalised, is dependent. */
const INDEPENDENCE = 1e-12

/** Thin QR of a matrix that gains and loses columns, at O(rows cols) for each change. */
export class ColumnQr {
  private readonly q: Float64Array[] = []
  /** Column j holds its j + 1 upper entries. */
  private readonly r: Float64Array[] = []

  /** Appends a column by Gram-Schmidt, done twice. False, with no change, if it is dependent. */
  append(vector: Float64Array): boolean {
    const { q, r } = this
    const remainder = vector.slice()
    const coefficients = new Float64Array(q.length + 1)
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < q.length; k++) {
        const overlap = dot(q[k], remainder)
        coefficients[k] += overlap
        addScaled(remainder, -overlap, q[k])
      }
    }
    const length = norm(remainder)
    if (!(length > INDEPENDENCE * norm(vector))) return false
    scale(remainder, 1 / length)
    coefficients[q.length] = length
    q.push(remainder)
    r.push(coefficients)
    return true
  }

  /** Removes a column, and restores the triangle by Givens rotations. */
  remove(position: number): void {
    const { q, r } = this
    r.splice(position, 1)
    for (let k = position; k < r.length; k++) {
      const length = Math.hypot(r[k][k], r[k][k + 1])
      const cos = r[k][k] / length
      const sin = r[k][k + 1] / length
      for (let j = k; j < r.length; j++) {
        const upper = r[j][k]
        r[j][k] = cos * upper + sin * r[j][k + 1]
        r[j][k + 1] = cos * r[j][k + 1] - sin * upper
      }
      const [first, second] = [q[k], q[k + 1]]
      for (let i = 0; i < first.length; i++) {
        const upper = first[i]
        first[i] = cos * upper + sin * second[i]
        second[i] = cos * second[i] - sin * upper
      }
      r[k] = r[k].subarray(0, k + 1)
    }
    q.pop()
  }

  /** argmin |A x - rhs| */
  solve(rhs: Float64Array): Float64Array {
    const x = Float64Array.from(this.q, (vector) => dot(vector, rhs))
    for (let j = x.length - 1; j >= 0; j--) {
      const entries = this.r[j]
      x[j] /= entries[j]
      for (let i = 0; i < j; i++) x[i] -= x[j] * entries[i]
    }
    return x
  }
}
