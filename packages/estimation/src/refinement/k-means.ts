import type { Random } from '@subspan/core'
import { addScaled, distance, scale } from '@subspan/linalg'

const ITERATIONS = 30
/** Unit vectors that are closer than this differ by rounding alone. */
const SAME = 1e-12

/** Arthur and Vassilvitskii, "k-means++", 2007. Fewer if the points have fewer distinct values. */
function firstMeans(
  points: readonly Float64Array[],
  count: number,
  random: Random,
): Float64Array[] {
  const means: Float64Array[] = []
  const squares = new Float64Array(points.length).fill(Number.POSITIVE_INFINITY)
  let next = Math.floor(random.uniform() * points.length)
  while (means.push(points[next].slice()) < count) {
    let total = 0
    for (const [i, point] of points.entries()) {
      squares[i] = Math.min(squares[i], distance(point, points[next]) ** 2)
      total += squares[i]
    }
    if (total <= points.length * SAME ** 2) break
    let left = random.uniform() * total
    for (next = 0; next < points.length - 1 && left >= squares[next]; next++) left -= squares[next]
  }
  return means
}

/** Lloyd's algorithm. Gives the positions of the points in each cluster that is not empty. */
export function kMeans(points: readonly Float64Array[], count: number, random: Random): number[][] {
  const means = firstMeans(points, count, random)
  const owners = new Int32Array(points.length).fill(-1)
  let clusters: number[][] = []
  for (let iteration = 0, moved = true; moved && iteration < ITERATIONS; iteration++) {
    moved = false
    clusters = means.map(() => [])
    for (const [i, point] of points.entries()) {
      const distances = means.map((mean) => distance(point, mean))
      const nearest = distances.indexOf(Math.min(...distances))
      moved ||= nearest !== owners[i]
      owners[i] = nearest
      clusters[nearest].push(i)
    }
    for (const [k, members] of clusters.entries()) {
      if (members.length === 0) continue
      scale(means[k], 0)
      for (const i of members) addScaled(means[k], 1 / members.length, points[i])
    }
  }
  return clusters.filter((members) => members.length > 0)
}
