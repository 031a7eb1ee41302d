import type { Graph } from './graph'
import { SeparatorSearch } from './separator'

/** An elimination order in blocks. Each block comes straight after those that it separates. */
export interface Dissection {
  readonly order: Int32Array
  /** Block b is `order[blockStart[b]]` up to `blockStart[b + 1]`. */
  readonly blockStart: Int32Array
}

/** A part with no more unknowns than this is eliminated as one dense block. */
const LEAF_WEIGHT = 16
const OUTSIDE = -1

/** Nested dissection (George, "Nested dissection of a regular finite element mesh", 1973). */
export function dissect(graph: Graph): Dissection {
  const { start, neighbours, weights } = graph
  const vertices = weights.length
  const order = weights.map((_, v) => v)
  const startsBlock = new Uint8Array(vertices + 1)
  /** Connected ranges of `order` that are still to be split. */
  const pending: [from: number, to: number][] = []
  // The part in hand is copied out, so that the searches run over compact arrays.
  const part: Graph = {
    start: new Int32Array(vertices + 1),
    neighbours: new Int32Array(start[vertices]),
    weights: new Int32Array(vertices),
  }
  const search = new SeparatorSearch(part)
  const localOf = new Int32Array(vertices).fill(OUTSIDE)
  const marks = new Uint8Array(vertices)
  const queue = new Int32Array(vertices)

  function copyPart(from: number, to: number): void {
    for (let i = from; i < to; i++) localOf[order[i]] = i - from
    let count = 0
    for (let i = from; i < to; i++) {
      const v = order[i]
      for (let k = start[v], end = start[v + 1]; k < end; k++) {
        const local = localOf[neighbours[k]]
        if (local !== OUTSIDE) part.neighbours[count++] = local
      }
      part.start[i - from + 1] = count
      part.weights[i - from] = weights[v]
    }
    for (let i = from; i < to; i++) localOf[order[i]] = OUTSIDE
  }

  /** Queues the unmarked component of `seed` from `first` on, marks it, and returns its end. */
  function gatherComponent(seed: number, first: number): number {
    let tail = first
    queue[tail++] = seed
    marks[seed] = 1
    for (let head = first; head < tail; head++) {
      const v = queue[head]
      for (let k = part.start[v], end = part.start[v + 1]; k < end; k++) {
        const w = part.neighbours[k]
        if (marks[w]) continue
        marks[w] = 1
        queue[tail++] = w
      }
    }
    return tail
  }

  /** Puts the marked vertices last, and each component of the rest together, its rim first. */
  function split(from: number, to: number): void {
    const size = to - from
    let separator = size
    for (let v = 0; v < size; v++) if (marks[v]) queue[--separator] = v
    startsBlock[from + separator] = 1
    let first = 0
    for (let seed = 0; seed < size; seed++) {
      if (marks[seed]) continue
      const end = gatherComponent(seed, first)
      queue[first] = queue[end - 1]
      queue[end - 1] = seed
      let weight = 0
      for (let i = first; i < end; i++) weight += part.weights[queue[i]]
      startsBlock[from + first] = 1
      if (weight > LEAF_WEIGHT) pending.push([from + first, from + end])
      first = end
    }
    for (let i = 0; i < size; i++) queue[i] = order[from + queue[i]]
    for (let i = 0; i < size; i++) order[from + i] = queue[i]
  }

  // A vertex joined to most others, such as a global constraint, would hide all distances.
  const crowded = 10 * Math.sqrt(vertices)
  for (let v = 0; v < vertices; v++) marks[v] = start[v + 1] - start[v] > crowded ? 1 : 0
  copyPart(0, vertices)
  split(0, vertices)
  for (let range = pending.pop(); range; range = pending.pop()) {
    const [from, to] = range
    copyPart(from, to)
    if (search.find(to - from, marks)) split(from, to)
  }

  const blockStart: number[] = []
  for (let i = 0; i < vertices; i++) if (startsBlock[i]) blockStart.push(i)
  blockStart.push(vertices)
  return { order, blockStart: Int32Array.from(blockStart) }
}
