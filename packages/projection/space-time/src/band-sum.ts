import { type Backend, column, type Matrix, matrix, selectRows } from '@subspan/linalg'
import { countUpTo, type Factors, temporalVector } from './factors'

/** Levels held between two contractions, so that memory does not grow with the steps. */
const SPAN = 256

/**
 * Sums P^T L P, for the space-time basis P and a block lower-banded L that arrives level by level.
 * Neither P nor L is formed: each span of levels is contracted with the temporal factors.
 */
export class BandSum {
  private readonly sum: Matrix
  /** For each lag, a row for each level of the span; column i + j modes is entry (i, j). */
  private readonly bands: readonly Matrix[]
  /** For each spatial mode, its vectors. */
  private readonly groups: readonly number[][]
  private first = 0

  constructor(
    private readonly linalg: Backend,
    private readonly factors: Factors,
    private readonly modes: number,
    private readonly depth: number,
  ) {
    const size = factors.space.length
    this.sum = matrix(size, size)
    this.bands = Array.from({ length: depth + 1 }, () => matrix(SPAN + depth, modes * modes))
    this.groups = Array.from({ length: modes }, (_, mode) =>
      [...countUpTo(size)].filter((k) => factors.space[k] === mode),
    )
  }

  /**
   * Adds `factor` times the block of `source` at (blockRow, blockCol) to L at (level, level - lag).
   * The level may lie up to `depth` before the highest so far.
   */
  add(
    level: number,
    lag: number,
    factor: number,
    [source, blockRow, blockCol]: readonly [Matrix, number, number],
  ): void {
    const { modes } = this
    const { rows, data } = this.bands[lag]
    if (level >= this.first + rows) {
      this.contract()
      this.first = level - this.depth
    }
    for (let j = 0; j < modes; j++) {
      const from = blockRow * modes + (blockCol * modes + j) * source.rows
      const to = level - this.first + j * modes * rows
      for (let i = 0; i < modes; i++) data[to + i * rows] += factor * source.data[from + i]
    }
  }

  /** The sum, after which nothing more may be added. */
  finish(): Matrix {
    this.contract()
    return this.sum
  }

  private contract(): void {
    const { factors, first, sum } = this
    const count = Math.min(this.bands[0].rows, factors.temporal.rows - first)
    const within = selectRows(factors.temporal, countUpTo(count, first))
    const image = matrix(count, sum.cols)
    for (const [mode, group] of this.groups.entries()) {
      if (group.length === 0) continue
      this.rowsOfImage(mode, image)
      const own = matrix(count, group.length)
      for (const [g, k] of group.entries()) column(own, g).set(column(within, factors.time[k]))
      const part = this.linalg.multiply(own, image, { transposeA: true })
      for (let l = 0; l < sum.cols; l++) {
        for (let g = 0; g < part.rows; g++)
          sum.data[group[g] + l * sum.rows] += part.data[g + l * part.rows]
      }
    }
    for (const { data } of this.bands) data.fill(0)
  }

  /** The rows of L P that belong to one spatial mode, over the span. */
  private rowsOfImage(mode: number, out: Matrix): void {
    const { factors, first, modes } = this
    out.data.fill(0)
    for (let l = 0; l < out.cols; l++) {
      const temporal = temporalVector(factors, l)
      const target = column(out, l)
      for (const [lag, band] of this.bands.entries()) {
        const entries = column(band, mode + factors.space[l] * modes)
        for (let n = Math.max(0, lag - first); n < out.rows; n++)
          target[n] += entries[n] * temporal[first + n - lag]
      }
    }
  }
}
