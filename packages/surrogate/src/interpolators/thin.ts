import { column, fromColumns, type Matrix } from '@subspan/linalg'
import { distancesTo, indexOfLeast } from './distance'

/**
 * The positions of at most `most` of these distinct points. Each is the farthest from those before
 * it, but for every fourth, which is the nearest to the last, so that noise shows.
 */
export function thin(points: Matrix, most: number): number[] {
  if (points.cols <= most) return [...Array(points.cols).keys()]
  const chosen = [0]
  const fromLast = new Float64Array(points.cols)
  const fromAll = new Float64Array(points.cols).fill(Number.POSITIVE_INFINITY)
  while (chosen.length < most) {
    distancesTo(points, column(points, chosen[chosen.length - 1]), fromLast)
    for (const [j, distance] of fromLast.entries()) fromAll[j] = Math.min(fromAll[j], distance)
    const costs = chosen.length % 4 === 3 ? fromLast : fromAll.map((distance) => -distance)
    for (const j of chosen) costs[j] = Number.POSITIVE_INFINITY
    chosen.push(indexOfLeast(costs))
  }
  return chosen
}

export function selectColumns(a: Matrix, positions: readonly number[]): Matrix {
  return fromColumns(positions.map((j) => column(a, j)))
}
