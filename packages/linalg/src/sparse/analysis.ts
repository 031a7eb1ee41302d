import { dissect } from './dissection'
import { type UnknownGraph, unknownGraph } from './graph'
import type { SparsePattern } from './matrix'

/**
 * What a multifrontal factorization knows from the pattern alone. Fronts are listed children first.
 * A front's unknowns are its own, which it eliminates, then its border, which it passes on.
 */
export interface FrontTree {
  readonly fronts: number
  /** Front f has `unknowns[unknownStart[f]]` up to `unknownStart[f + 1]`. */
  readonly unknownStart: Int32Array
  readonly unknowns: Int32Array
  /** Beside `unknowns`: the place of a border unknown in the parent front. */
  readonly placeInParent: Int32Array
  readonly ownCount: Int32Array
  /** Lists of children, the last to be factored first; NO_FRONT ends one. */
  readonly lastChild: Int32Array
  readonly previousSibling: Int32Array
  /** Front f sums the entries from `entryStart[f]` up to `entryStart[f + 1]`. */
  readonly entryStart: Int32Array
  /** For each of them: its position in the matrix's values, and its row and column in the front. */
  readonly entries: Int32Array
}

export const NO_FRONT = -1

type Fronts = Omit<FrontTree, 'placeInParent' | 'entryStart' | 'entries'>

export function analyse(pattern: SparsePattern): FrontTree {
  const fronts = buildFronts(unknownGraph(pattern))
  return { ...fronts, ...placeEntries(pattern, fronts) }
}

/** A border is what comes later among the neighbours of a block and the borders of its children. */
function buildFronts(graph: UnknownGraph): Fronts {
  const { start, neighbours, weights, memberStart, members } = graph
  const { order, blockStart } = dissect(graph)
  const fronts = blockStart.length - 1
  const rank = new Int32Array(order.length)
  const frontAt = new Int32Array(order.length)
  for (let i = 0; i < order.length; i++) rank[order[i]] = i
  for (let f = 0; f < fronts; f++) frontAt.fill(f, blockStart[f], blockStart[f + 1])

  const lastChild = new Int32Array(fronts).fill(NO_FRONT)
  const previousSibling = new Int32Array(fronts).fill(NO_FRONT)
  const ownCount = new Int32Array(fronts)
  const unknownStart = new Int32Array(fronts + 1)
  const borders: Int32Array[] = []
  const seenBy = new Int32Array(order.length).fill(NO_FRONT)
  const found = new Int32Array(order.length)
  let count = 0
  function include(later: number, f: number): void {
    if (later < blockStart[f + 1] || seenBy[later] === f) return
    seenBy[later] = f
    found[count++] = later
  }
  for (let f = 0; f < fronts; f++) {
    count = 0
    for (let i = blockStart[f]; i < blockStart[f + 1]; i++) {
      const v = order[i]
      ownCount[f] += weights[v]
      for (let k = start[v]; k < start[v + 1]; k++) include(rank[neighbours[k]], f)
    }
    for (let child = lastChild[f]; child !== NO_FRONT; child = previousSibling[child]) {
      for (const later of borders[child]) include(later, f)
    }
    borders.push(found.slice(0, count).sort())
    unknownStart[f + 1] = unknownStart[f] + ownCount[f]
    for (let i = 0; i < count; i++) unknownStart[f + 1] += weights[order[found[i]]]
    if (count === 0) continue
    const parent = frontAt[borders[f][0]]
    previousSibling[f] = lastChild[parent]
    lastChild[parent] = f
  }

  const unknowns = new Int32Array(unknownStart[fronts])
  let next = 0
  function append(v: number): void {
    for (let k = memberStart[v]; k < memberStart[v + 1]; k++) unknowns[next++] = members[k]
  }
  for (let f = 0; f < fronts; f++) {
    for (let i = blockStart[f]; i < blockStart[f + 1]; i++) append(order[i])
    for (const later of borders[f]) append(order[later])
  }
  return { fronts, unknownStart, unknowns, ownCount, lastChild, previousSibling }
}

/** An entry goes to the first front that owns its row or its column. */
function placeEntries(pattern: SparsePattern, tree: Fronts): Omit<FrontTree, keyof Fronts> {
  const { rows, rowStart, columns } = pattern
  const { fronts, unknownStart, unknowns, ownCount, lastChild, previousSibling } = tree
  const owner = new Int32Array(rows)
  for (let f = 0; f < fronts; f++) {
    for (let i = 0; i < ownCount[f]; i++) owner[unknowns[unknownStart[f] + i]] = f
  }
  const entryStart = new Int32Array(fronts + 1)
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      entryStart[Math.min(owner[i], owner[columns[k]]) + 1]++
    }
  }
  for (let f = 0; f < fronts; f++) entryStart[f + 1] += entryStart[f]
  const entries = new Int32Array(3 * columns.length)
  const next = entryStart.slice()
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const slot = 3 * next[Math.min(owner[i], owner[columns[k]])]++
      entries[slot] = k
      entries[slot + 1] = i
      entries[slot + 2] = columns[k]
    }
  }

  const place = new Int32Array(rows)
  const placeInParent = new Int32Array(unknowns.length)
  for (let f = 0; f < fronts; f++) {
    for (let k = unknownStart[f]; k < unknownStart[f + 1]; k++)
      place[unknowns[k]] = k - unknownStart[f]
    for (let slot = 3 * entryStart[f]; slot < 3 * entryStart[f + 1]; slot += 3) {
      entries[slot + 1] = place[entries[slot + 1]]
      entries[slot + 2] = place[entries[slot + 2]]
    }
    for (let child = lastChild[f]; child !== NO_FRONT; child = previousSibling[child]) {
      for (let k = unknownStart[child] + ownCount[child]; k < unknownStart[child + 1]; k++) {
        placeInParent[k] = place[unknowns[k]]
      }
    }
  }
  return { placeInParent, entryStart, entries }
}
