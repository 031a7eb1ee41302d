import type { ParameterValues } from '@subspan/core'
import { column, type Matrix } from '@subspan/linalg'
import { distancesFrom, toUnitBox, unitBoxOf } from './unit-box'

interface Edge {
  readonly from: number
  readonly to: number
  readonly length: number
}

/** Points within this share of an even design's spacing are repeats. */
const NEAR = 0.1
/** So are those of clusters that lie this many times further apart than their members. */
const SEPARATION = 5
const FEWEST_CLUSTERS = 3

/** The minimum spanning tree, by Prim's algorithm. Each edge starts from a point that an earlier one reached. */
function spanningTree(sites: Matrix): Edge[] {
  const nearest = Array.from(distancesFrom(sites, column(sites, 0)), (length, to) => ({
    from: 0,
    to,
    length,
  })).slice(1)
  const tree: Edge[] = []
  while (nearest.length > 0) {
    const shortest = nearest.reduce((a, b) => (b.length < a.length ? b : a))
    tree.push(...nearest.splice(nearest.indexOf(shortest), 1))
    const distances = distancesFrom(sites, column(sites, shortest.to))
    for (const edge of nearest) {
      if (distances[edge.to] < edge.length)
        Object.assign(edge, { from: shortest.to, length: distances[edge.to] })
    }
  }
  return tree
}

/** The longest edge that joins repeats. */
function repeatLength(tree: readonly Edge[], dimensions: number): number {
  const lengths = Float64Array.from(tree, ({ length }) => length).sort()
  const spacing = (count: number): number => count ** (-1 / Math.max(1, dimensions))
  const jump = lengths.findLastIndex((length, k) => {
    const clusters = lengths.length - k
    const isTight = length < 2 * NEAR * spacing(clusters)
    return clusters >= FEWEST_CLUSTERS && isTight && lengths[k + 1] > SEPARATION * length
  })
  return Math.max(NEAR * spacing(tree.length + 1), lengths[jump] ?? 0)
}

/**
 * The positions of the points that are the same, or nearly so, in the order of first appearance.
 * A run that is left out while its twin stays in would test nothing.
 */
export function groupRepeats(points: readonly ParameterValues[]): number[][] {
  const sites = toUnitBox(unitBoxOf(points), points)
  const tree = spanningTree(sites)
  const longest = repeatLength(tree, sites.rows)
  const roots = [...points.keys()]
  for (const { from, to, length } of tree) if (length <= longest) roots[to] = roots[from]
  const groups = new Map<number, number[]>()
  for (const [j, root] of roots.entries()) groups.set(root, [...(groups.get(root) ?? []), j])
  return [...groups.values()]
}
