import { addScaled, dot } from '@subspan/linalg'

/** A new difference this small, relative to what it was before orthogonalization, adds nothing. */
const DEPENDENT = 1e-16

/**
 * Anderson acceleration of x <- x - correction(x); on a linear problem, GMRES in effect (Walker and
 * Ni, "Anderson acceleration for fixed-point iterations", SIAM J. Numer. Anal. 49, 2011). It forgets
 * its past when that is full.
 */
export class Anderson {
  /** Differences of the corrections, made orthogonal, and the matching ones of x - correction. */
  private readonly changes: Float64Array[]
  private readonly moves: Float64Array[]
  private readonly squares: Float64Array
  private count = -1

  /** @param measured - How many leading entries of a correction are minimised. */
  constructor(
    size: number,
    measured: number,
    private readonly depth: number,
  ) {
    this.changes = Array.from({ length: depth + 1 }, () => new Float64Array(measured))
    this.moves = Array.from({ length: depth + 1 }, () => new Float64Array(size))
    this.squares = new Float64Array(depth)
  }

  clear(): void {
    this.count = -1
  }

  /** Moves x to the next iterate. */
  update(x: Float64Array, correction: Float64Array): void {
    const { changes, moves, squares } = this
    addScaled(x, -1, correction)
    if (this.count < 0 || this.count === this.depth) this.count = 0
    else this.addDifference(x, correction)
    const pending = changes[this.count]
    for (let i = 0; i < pending.length; i++) pending[i] = correction[i]
    moves[this.count].set(x)
    for (let j = 0; j < this.count; j++)
      addScaled(x, -dot(changes[j], correction) / squares[j], moves[j])
  }

  private addDifference(x: Float64Array, correction: Float64Array): void {
    const { changes, moves, squares, count } = this
    const [change, move] = [changes[count], moves[count]]
    addScaled(change, -1, correction)
    addScaled(move, -1, x)
    const before = dot(change, change)
    for (let j = 0; j < count; j++) {
      const overlap = dot(change, changes[j]) / squares[j]
      addScaled(change, -overlap, changes[j])
      addScaled(move, -overlap, moves[j])
    }
    squares[count] = dot(change, change)
    if (squares[count] > DEPENDENT * before) this.count++
  }
}
