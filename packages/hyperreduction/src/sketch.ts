import {
  type Backend,
  column,
  columnRange,
  firstNonFinite,
  type Matrix,
  matrix,
  scale,
} from '@subspan/linalg'

/** Snapshots are held as they are up to this many numbers: 64 MB. */
const BUDGET = 2 ** 23
const FIRST_CAPACITY = 64
/** Directions kept beyond those wanted, so that one which gains weight late is not lost. */
const SPARE = 16

/**
 * Collects snapshots in bounded memory. When the buffer fills, its columns are replaced by their
 * leading left singular vectors times the singular values, which have the same POD but for the tail.
 */
export class SnapshotSketch {
  /** Snapshots left out because they were not finite. */
  rejected = 0
  private buffer: Matrix
  private count = 0
  private readonly kept: number
  private readonly capacity: number

  constructor(
    private readonly linalg: Backend,
    size: number,
    wanted: number,
    budget = BUDGET,
  ) {
    // Where the budget holds a square matrix many times over, nothing need be dropped.
    const lossless = 8 * size * size <= budget
    this.kept = lossless ? size : Math.min(size, Math.ceil(1.5 * wanted) + SPARE)
    this.capacity = Math.max(2 * this.kept, Math.floor(budget / size))
    this.buffer = matrix(size, Math.min(FIRST_CAPACITY, this.capacity))
  }

  add(snapshot: Float64Array): void {
    if (firstNonFinite(snapshot) >= 0) {
      this.rejected++
      return
    }
    if (this.count === this.capacity) this.compress()
    else if (this.count === this.buffer.cols) this.grow()
    this.buffer.data.set(snapshot, this.count++ * this.buffer.rows)
  }

  /** Columns with the left singular vectors and singular values of all the snapshots so far. */
  get columns(): Matrix {
    return columnRange(this.buffer, 0, this.count)
  }

  /** Keeps at most `limit` orthogonal columns. */
  compress(limit = this.kept): void {
    if (this.count === 0) return
    const { u, singularValues } = this.linalg.svd(this.columns, {
      keep: (values) => Math.min(limit, values.filter((value) => value > 0).length),
    })
    for (let j = 0; j < u.cols; j++) scale(column(u, j), singularValues[j])
    this.buffer.data.set(u.data)
    this.count = u.cols
  }

  private grow(): void {
    const larger = matrix(this.buffer.rows, Math.min(4 * this.count, this.capacity))
    larger.data.set(this.buffer.data)
    this.buffer = larger
  }
}
