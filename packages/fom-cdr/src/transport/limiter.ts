import { type SparseMatrix, sparseIndex } from '@subspan/linalg'

/** Numbers kept for each pair of neighbours. */
const STRIDE = 6

/** The artificial diffusion of algebraic flux correction, and Zalesak's limiter that takes it back. */
export class FluxLimiter {
  readonly lumped: Float64Array
  /** L = A + D, with D_ij = min(0, -A_ij, -A_ji) and zero row sums. */
  readonly lowOrder: SparseMatrix
  /** For each pair of neighbours i < j: i, j, and the positions of (i, j), (j, i), (i, i), (j, j). */
  private readonly pairs: Int32Array
  private readonly operator: Float64Array
  private readonly diffusion: Float64Array
  private readonly fluxes: Float64Array
  /** The predictor's rise from i to j. */
  private readonly rises: Float64Array
  /** Q+ and Q-: how far each node may rise and fall. */
  private readonly above: Float64Array
  private readonly below: Float64Array
  /** P+ and P-, the sums of the fluxes of each sign; then R+ and R-, the shares allowed. */
  private readonly gains: Float64Array
  private readonly losses: Float64Array

  constructor(
    private readonly mass: SparseMatrix,
    private readonly isFixed: Uint8Array,
  ) {
    const { rows, rowStart, columns, values } = mass
    const pairs: number[] = []
    this.lumped = new Float64Array(rows)
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k]
        this.lumped[i] += values[k]
        if (j > i)
          pairs.push(
            i,
            j,
            k,
            sparseIndex(mass, j, i),
            sparseIndex(mass, i, i),
            sparseIndex(mass, j, j),
          )
      }
    }
    this.pairs = Int32Array.from(pairs)
    this.lowOrder = { ...mass, values: new Float64Array(values.length) }
    this.operator = new Float64Array(values.length).fill(Number.NaN)
    this.diffusion = new Float64Array(pairs.length / STRIDE)
    this.fluxes = new Float64Array(pairs.length / STRIDE)
    this.rises = new Float64Array(pairs.length / STRIDE)
    this.above = new Float64Array(rows)
    this.below = new Float64Array(rows)
    this.gains = new Float64Array(rows)
    this.losses = new Float64Array(rows)
  }

  /** Takes A, and says whether it differs from the one before. */
  setOperator({ values }: SparseMatrix): boolean {
    const { pairs, diffusion, operator } = this
    let same = 0
    while (same < values.length && values[same] === operator[same]) same++
    if (same === values.length) return false
    operator.set(values)
    const low = this.lowOrder.values
    low.set(values)
    for (let pair = 0, at = 0; at < pairs.length; pair++, at += STRIDE) {
      const added = Math.min(0, -values[pairs[at + 2]], -values[pairs[at + 3]])
      diffusion[pair] = added
      low[pairs[at + 2]] += added
      low[pairs[at + 3]] += added
      low[pairs[at + 4]] -= added
      low[pairs[at + 5]] -= added
    }
    return true
  }

  /** Bounds each node by the predictor's extremes among its neighbours. */
  setBounds(predictor: Float64Array): void {
    const { pairs, rises, above, below } = this
    above.fill(0)
    below.fill(0)
    for (let pair = 0, at = 0; at < pairs.length; pair++, at += STRIDE) {
      const i = pairs[at]
      const j = pairs[at + 1]
      const rise = predictor[j] - predictor[i]
      rises[pair] = rise
      if (rise > above[i]) above[i] = rise
      if (rise < below[i]) below[i] = rise
      if (-rise > above[j]) above[j] = -rise
      if (-rise < below[j]) below[j] = -rise
    }
  }

  /** out_i += sum_j alpha_ij r_ij, for the step from `old` to the iterate `next`. */
  addFluxes(old: Float64Array, next: Float64Array, step: number, out: Float64Array): void {
    const { pairs, fluxes, gains, losses, above, below, lumped, isFixed } = this
    this.collectFluxes(old, next, step)
    for (let i = 0; i < lumped.length; i++) {
      const up = lumped[i] * above[i]
      const down = lumped[i] * below[i]
      gains[i] = isFixed[i] || gains[i] <= up ? 1 : up / gains[i]
      losses[i] = isFixed[i] || losses[i] >= down ? 1 : down / losses[i]
    }
    for (let pair = 0, at = 0; at < pairs.length; pair++, at += STRIDE) {
      const flux = fluxes[pair]
      if (flux === 0) continue
      const i = pairs[at]
      const j = pairs[at + 1]
      const share = flux > 0 ? Math.min(gains[i], losses[j]) : Math.min(losses[i], gains[j])
      out[i] += share * flux
      out[j] -= share * flux
    }
  }

  private collectFluxes(old: Float64Array, next: Float64Array, step: number): void {
    const { pairs, fluxes, diffusion, rises, gains, losses } = this
    const mass = this.mass.values
    gains.fill(0)
    losses.fill(0)
    for (let pair = 0, at = 0; at < pairs.length; pair++, at += STRIDE) {
      const i = pairs[at]
      const j = pairs[at + 1]
      const now = next[i] - next[j]
      const before = old[i] - old[j]
      const raw =
        mass[pairs[at + 2]] * (now - before) - (step / 2) * diffusion[pair] * (now + before)
      // A flux down the predictor's gradient would flatten it, not steepen it.
      const flux = raw * rises[pair] > 0 ? 0 : raw
      fluxes[pair] = flux
      gains[flux > 0 ? i : j] += Math.abs(flux)
      losses[flux > 0 ? j : i] -= Math.abs(flux)
    }
  }
}
