import type { Random } from '@subspan/core'
import { column, type Matrix, norm, scale, transpose } from '@subspan/linalg'
import { kMeans } from './k-means'

/**
 * Nested sets of unknowns; node 0 holds all. Node k holds `order` from `start[k]` up to `end[k]`,
 * and its children, which partition it, are the nodes from `firstChild[k]` up to
 * `firstChild[k + 1]`. Plain data.
 */
export interface SplittingTree {
  readonly order: Int32Array
  readonly start: Int32Array
  readonly end: Int32Array
  readonly firstChild: Int32Array
}

export function unknownsOf({ order, start, end }: SplittingTree, node: number): Int32Array {
  return order.subarray(start[node], end[node])
}

export function childrenOf({ firstChild }: SplittingTree, node: number): number[] {
  const first = firstChild[node]
  return Array.from({ length: firstChild[node + 1] - first }, (_, i) => first + i)
}

/** Each unknown's history, scaled so that correlated and anti-correlated ones coincide. */
function histories(snapshots: Matrix): Float64Array[] {
  const byUnknown = transpose(snapshots)
  return Array.from({ length: snapshots.rows }, (_, i) => {
    const history = column(byUnknown, i)
    const first = history.find((value) => value !== 0)
    if (first) scale(history, Math.sign(first) / norm(history))
    return history
  })
}

/**
 * Groups the unknowns that move together, by recursive k-means. Carlberg, "Adaptive h-refinement
 * for reduced-order models", Algorithm 1.
 *
 * @param snapshots - Centred, one to a column.
 */
export function splittingTree(snapshots: Matrix, means: number, random: Random): SplittingTree {
  const points = histories(snapshots)
  const order = Int32Array.from(points.keys())
  const [start, end, firstChild] = [[0], [order.length], [1]]
  for (let node = 0; node < start.length; node++) {
    const members = order.slice(start[node], end[node])
    let clusters: number[][] = []
    if (members.length > 1) {
      clusters = kMeans(
        Array.from(members, (i) => points[i]),
        means,
        random,
      )
      if (clusters.length === 1) clusters = clusters[0].map((i) => [i])
    }
    let next = start[node]
    for (const cluster of clusters) {
      start.push(next)
      for (const i of cluster) order[next++] = members[i]
      end.push(next)
    }
    firstChild.push(start.length)
  }
  return {
    order,
    start: Int32Array.from(start),
    end: Int32Array.from(end),
    firstChild: Int32Array.from(firstChild),
  }
}
