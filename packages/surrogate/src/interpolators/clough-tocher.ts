import { InputError, type Interpolator } from '@subspan/core'
import {
  type Backend,
  column,
  type Matrix,
  matrix,
  sparseFromTriplets,
  sparseSolver,
} from '@subspan/linalg'
import Delaunator from 'delaunator'
import { beyondHull, indexOfLeast, type Outside, type Samples } from './distance'

interface Patches extends Samples {
  readonly triangles: Int32Array
  /** One column for each component: d/dx and d/dy at each point in turn. */
  readonly gradients: Matrix
}

const ROUNDING = 1e-10

function between({ data }: Matrix, from: number, to: number): [number, number] {
  return [data[2 * to] - data[2 * from], data[2 * to + 1] - data[2 * from + 1]]
}

/**
 * The gradients that minimise the curvature along the edges (Nielson, Math. Comp. 40, 1983):
 * at each point i, sum_j e (2 g_i . e + g_j . e - 3 (f_j - f_i)) / |e|^3 = 0, with e = p_j - p_i.
 */
function smoothestGradients(
  linalg: Backend,
  { points, values }: Samples,
  triangles: Int32Array,
): Matrix {
  const neighbours = Array.from({ length: points.cols }, () => new Set<number>())
  for (const [k, from] of triangles.entries()) {
    const to = triangles[k % 3 === 2 ? k - 2 : k + 1]
    neighbours[from].add(to)
    neighbours[to].add(from)
  }
  const size = 2 * points.cols
  const loads = matrix(size, values.rows)
  const [rows, cols, entries]: number[][] = [[], [], []]
  for (const [i, others] of neighbours.entries()) {
    for (const j of others) {
      const edge = between(points, i, j)
      for (const a of [0, 1]) {
        const weight = edge[a] / Math.hypot(...edge) ** 3
        for (const b of [0, 1]) {
          rows.push(2 * i + a, 2 * i + a)
          cols.push(2 * i + b, 2 * j + b)
          entries.push(2 * weight * edge[b], weight * edge[b])
        }
        const [here, there] = [column(values, i), column(values, j)]
        for (let c = 0; c < values.rows; c++)
          loads.data[2 * i + a + c * size] += 3 * weight * (there[c] - here[c])
      }
    }
  }
  const system = sparseFromTriplets(size, size, rows, cols, entries)
  const solver = sparseSolver(linalg, system)
  if (!solver.factor(system.values))
    throw new InputError('Some points nearly coincide.', { fix: 'Use another interpolator.' })
  for (let c = 0; c < loads.cols; c++) solver.solve(column(loads, c))
  return loads
}

/** The corners of the triangle that holds the point, and its barycentric weights there. */
function locate(
  { points, triangles }: Patches,
  [x, y]: Float64Array,
): { corners: Int32Array; weights: Float64Array } | undefined {
  for (let t = 0; t < triangles.length; t += 3) {
    const first = triangles[t]
    const [ux, uy] = between(points, first, triangles[t + 1])
    const [vx, vy] = between(points, first, triangles[t + 2])
    const [px, py] = [x - points.data[2 * first], y - points.data[2 * first + 1]]
    const area = ux * vy - uy * vx
    if (Math.abs(area) < ROUNDING * Math.hypot(ux, uy) * Math.hypot(vx, vy)) continue
    const [u, v] = [(px * vy - py * vx) / area, (ux * py - uy * px) / area]
    if (Math.min(u, v, 1 - u - v) >= -ROUNDING)
      return { corners: triangles.subarray(t, t + 3), weights: Float64Array.of(1 - u - v, u, v) }
  }
  return undefined
}

/** One component, from the Bezier ordinates of the three cubics that meet at the centroid. */
function patchValue(
  { points, values, gradients }: Patches,
  corners: Int32Array,
  weights: Float64Array,
  component: number,
): number {
  const slopes = column(gradients, component)
  const sides = [0, 1, 2]
  const edge = (from: number, to: number): number[] =>
    between(points, corners[from % 3], corners[to % 3])
  const at = (k: number): number => values.data[component + corners[k % 3] * values.rows]
  const towards = (from: number, to: number): number => {
    const [dx, dy] = edge(from, to)
    const point = corners[from % 3]
    return at(from) + (slopes[2 * point] * dx + slopes[2 * point + 1] * dy) / 3
  }
  const inward = (k: number): number => (at(k) + towards(k, k + 1) + towards(k, k + 2)) / 3
  // These make the normal derivative linear along each side, so that neighbours join smoothly.
  const middle = sides.map((k) => {
    const [[ex, ey], [fx, fy]] = [edge(k, k + 1), edge(k, k + 2)]
    const foot = (1 + (ex * fx + ey * fy) / (ex * ex + ey * ey)) / 3
    const along = (a: number, b: number): number => (1 - foot) * a + foot * b
    const [near, far] = [towards(k, k + 1), towards(k + 1, k)]
    const ends = inward(k) - along(at(k), near) + inward(k + 1) - along(far, at(k + 1))
    return ends / 2 + along(near, far)
  })
  const inner = sides.map((k) => (inward(k) + middle[k] + middle[(k + 2) % 3]) / 3)
  const centre = (inner[0] + inner[1] + inner[2]) / 3

  const opposite = indexOfLeast(weights)
  const [i, j] = [(opposite + 1) % 3, (opposite + 2) % 3]
  const least = weights[opposite]
  const [a, b, c] = [weights[i] - least, weights[j] - least, 3 * least]
  return (
    a * a * (a * at(i) + 3 * b * towards(i, j) + 3 * c * inward(i)) +
    b * b * (b * at(j) + 3 * a * towards(j, i) + 3 * c * inward(j)) +
    c * c * (c * centre + 3 * a * inner[i] + 3 * b * inner[j]) +
    6 * a * b * c * middle[i]
  )
}

/** Piecewise cubic with a continuous gradient, on the Delaunay triangles of points in a plane. */
export function cloughTocher(linalg: Backend, outside: Outside): Interpolator<Patches> {
  return {
    fit(points, values) {
      if (points.rows !== 2) {
        throw new InputError(
          `Cubic interpolation needs points that vary in 2 directions; these vary in ${points.rows}.`,
          { fix: 'Use "polyharmonic" of order 3.' },
        )
      }
      const triangles = Int32Array.from(new Delaunator(points.data).triangles)
      const gradients = smoothestGradients(linalg, { points, values }, triangles)
      return { points, values, triangles, gradients }
    },
    load(patches) {
      const fallBack = beyondHull(patches, outside)
      return (point, out) => {
        const place = locate(patches, point)
        if (!place) return fallBack(point, out)
        for (let c = 0; c < out.length; c++)
          out[c] = patchValue(patches, place.corners, place.weights, c)
      }
    },
  }
}
