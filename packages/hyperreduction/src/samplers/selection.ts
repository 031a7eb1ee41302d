/** Distinct rows, in the order chosen. */
export class Selection {
  readonly rows: number[] = []
  private readonly taken: Uint8Array

  constructor(size: number, rows: Iterable<number> = []) {
    this.taken = new Uint8Array(size)
    for (const row of rows) this.add(row)
  }

  /** Does nothing if the row is already chosen. */
  add(row: number): void {
    if (this.taken[row]) return
    this.taken[row] = 1
    this.rows.push(row)
  }

  /** Chooses the free row of the highest score, the first among equals, and returns it. */
  addBest(scores: Float64Array): number {
    const { taken } = this
    let best = taken.indexOf(0)
    if (best < 0) throw new RangeError(`Cannot choose more than ${taken.length} rows.`)
    for (let i = best + 1; i < taken.length; i++) {
      if (scores[i] > scores[best] && !taken[i]) best = i
    }
    this.add(best)
    return best
  }
}
