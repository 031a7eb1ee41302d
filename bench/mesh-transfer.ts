import type { Geometry } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'

/** Buckets to a unit of length. */
const RESOLUTION = 50

const bucketOf = (coordinate: number): number => Math.floor(RESOLUTION * coordinate)

/**
 * Linear interpolation from the points of a mesh of triangles to other points. One that lies just
 * outside, as at a curved wall, extrapolates from the triangle that it is least outside of.
 */
export function meshTransfer(from: Geometry, to: Matrix): (values: Float64Array) => Float64Array {
  const { data } = from.points
  const [{ connectivity }] = from.cells
  const buckets = new Map<string, number[][]>()
  for (let first = 0; first < connectivity.length; first += 3) {
    const corners = Array.from(connectivity.subarray(first, first + 3))
    const [xs, ys] = [0, 1].map((axis) => corners.map((point) => bucketOf(data[2 * point + axis])))
    for (let i = Math.min(...xs); i <= Math.max(...xs); i++) {
      for (let j = Math.min(...ys); j <= Math.max(...ys); j++)
        buckets.set(`${i},${j}`, [...(buckets.get(`${i},${j}`) ?? []), corners])
    }
  }

  function barycentric(corners: number[], x: number, y: number): number[] {
    const areas = corners.map((_, k) => {
      const [a, b] = [2 * corners[(k + 1) % 3], 2 * corners[(k + 2) % 3]]
      return (data[a] - x) * (data[b + 1] - y) - (data[a + 1] - y) * (data[b] - x)
    })
    return areas.map((area) => area / (areas[0] + areas[1] + areas[2]))
  }

  const stencils = Array.from({ length: to.cols }, (_, point) => {
    const [x, y] = to.data.subarray(2 * point)
    return (buckets.get(`${bucketOf(x)},${bucketOf(y)}`) ?? [])
      .map((corners) => ({ corners, weights: barycentric(corners, x, y) }))
      .reduce((best, next) => (Math.min(...next.weights) > Math.min(...best.weights) ? next : best))
  })
  return (values) =>
    Float64Array.from(stencils, ({ corners, weights }) =>
      corners.reduce((sum, point, k) => sum + weights[k] * values[point], 0),
    )
}
