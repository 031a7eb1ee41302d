import type { Graph } from './graph'

/** Below this many vertices, a better separator does not repay the search for it. */
const WORTH_SEARCHING = 200
const UNSEEN = -1

/**
 * Finds small vertex separators of connected graphs. Each candidate is a contour of a field made
 * from breadth-first distances: the level structures of George and Liu ("An automatic nested
 * dissection algorithm for irregular finite element problems", 1978), and differences of two, whose
 * contours are straighter.
 */
export class SeparatorSearch {
  private readonly queue: Int32Array
  private readonly fields: Int32Array[]
  private readonly best: Int32Array
  private readonly weightAt: Int32Array
  private readonly cutChange: Int32Array
  private bestCost = 0
  private bestLevel = 0
  private size = 0

  /** @param graph - Its first vertices are overwritten by the caller before each search. */
  constructor(private readonly graph: Graph) {
    const capacity = graph.weights.length
    this.queue = new Int32Array(capacity)
    this.fields = [0, 1, 2].map(() => new Int32Array(capacity))
    this.best = new Int32Array(capacity)
    this.weightAt = new Int32Array(2 * capacity + 2)
    this.cutChange = new Int32Array(2 * capacity + 2)
  }

  /**
   * Marks a separator of the first `size` vertices with 1, and the rest with 0. Vertex 0 should lie
   * on the rim. False if there is none, as in a clique.
   */
  find(size: number, marks: Uint8Array): boolean {
    const { queue } = this
    const [first, second, spare] = this.fields
    this.size = size
    this.bestCost = Number.POSITIVE_INFINITY
    this.distancesFrom(0, first)
    this.consider(first)
    if (size >= WORTH_SEARCHING) {
      this.distancesFrom(queue[size - 1], second)
      this.consider(second)
      this.distancesFromFarSide(second, spare)
      this.consider(spare)
      this.considerDifference(first, second, spare)
    }
    if (this.bestCost === Number.POSITIVE_INFINITY) return false
    this.mark(marks)
    return true
  }

  private distancesFrom(source: number, distances: Int32Array): void {
    this.queue[0] = source
    this.spread(1, distances)
  }

  /** From a stretch of the last level just found: where levels turn a corner, this is one side. */
  private distancesFromFarSide(previous: Int32Array, distances: Int32Array): void {
    const { queue, size } = this
    let first = size - 1
    while (first > 0 && previous[queue[first - 1]] === previous[queue[size - 1]]) first--
    const count = Math.ceil(0.45 * (size - first))
    queue.copyWithin(0, first, first + count)
    this.spread(count, distances)
  }

  /** Breadth-first search from the first `sources` vertices of the queue. */
  private spread(sources: number, distances: Int32Array): void {
    const { queue } = this
    const { start, neighbours } = this.graph
    distances.fill(UNSEEN, 0, this.size)
    for (let i = 0; i < sources; i++) distances[queue[i]] = 0
    let tail = sources
    for (let head = 0; head < tail; head++) {
      const v = queue[head]
      const next = distances[v] + 1
      for (let k = start[v], end = start[v + 1]; k < end; k++) {
        const w = neighbours[k]
        if (distances[w] !== UNSEEN) continue
        distances[w] = next
        queue[tail++] = w
      }
    }
  }

  private farthest(distances: Int32Array): number {
    let found = 0
    for (let v = 1; v < this.size; v++) if (distances[v] > distances[found]) found = v
    return found
  }

  /** out = a - b + max(b), which is never negative. */
  private considerDifference(a: Int32Array, b: Int32Array, out: Int32Array): void {
    const shift = b[this.farthest(b)]
    for (let v = 0; v < this.size; v++) out[v] = a[v] - b[v] + shift
    this.consider(out)
  }

  /** The contour at a level holds the vertices at or below it that have a neighbour above it. */
  private consider(field: Int32Array): void {
    const { size, weightAt, cutChange } = this
    const { start, neighbours, weights } = this.graph
    const top = field[this.farthest(field)]
    weightAt.fill(0, 0, top + 1)
    cutChange.fill(0, 0, top + 1)
    let total = 0
    for (let v = 0; v < size; v++) {
      const own = field[v]
      let highest = own
      for (let k = start[v], end = start[v + 1]; k < end; k++) {
        highest = Math.max(highest, field[neighbours[k]])
      }
      total += weights[v]
      weightAt[own] += weights[v]
      cutChange[own] += weights[v]
      cutChange[highest] -= weights[v]
    }
    const before = this.bestCost
    let cut = 0
    let below = 0
    for (let level = 0; level < top; level++) {
      cut += cutChange[level]
      below += weightAt[level]
      const cost = cut / ((below - cut) * (total - below))
      if (!(cost < this.bestCost)) continue
      this.bestCost = cost
      this.bestLevel = level
    }
    if (this.bestCost < before) for (let v = 0; v < size; v++) this.best[v] = field[v]
  }

  private mark(marks: Uint8Array): void {
    const { size, best, bestLevel } = this
    const { start, neighbours } = this.graph
    for (let v = 0; v < size; v++) {
      marks[v] = 0
      if (best[v] > bestLevel) continue
      for (let k = start[v]; k < start[v + 1]; k++)
        if (best[neighbours[k]] > bestLevel) marks[v] = 1
    }
    // A vertex that touches nothing on the low side separates nothing.
    for (let v = 0; v < size; v++) {
      if (!marks[v]) continue
      let needed = false
      for (let k = start[v]; k < start[v + 1] && !needed; k++) {
        needed = best[neighbours[k]] <= bestLevel && !marks[neighbours[k]]
      }
      if (needed) continue
      marks[v] = 0
      best[v] = bestLevel + 1
    }
  }
}
