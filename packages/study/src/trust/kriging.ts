// Ordinary kriging with a Matern kernel: Rasmussen and Williams, "Gaussian Processes for Machine
// Learning", eqs. (2.42) and (4.16). Its standard deviation says how far a point is from the runs,
// in the directions and at the scale at which the runs change.
import { type Backend, column, dot, fromColumns, type Matrix, matrix } from '@subspan/linalg'

/** Plain data. */
export interface Kernel {
  /** One for each parameter, in the unit box. */
  readonly lengths: Float64Array
  /** How many times the runs can be differentiated by the parameters: Matern's nu, less a half. */
  readonly smoothness: number
}

/** For each smoothness, the kernel is this polynomial in r times exp(-r). */
export const MATERN: readonly (readonly number[])[] = [
  [1],
  [1, 1],
  [1, 1, 1 / 3],
  [1, 1, 2 / 5, 1 / 15],
]
/** On the diagonal, against rounding. */
const NUGGET = 1e-13
/** Of more sites, only the nearest count. */
export const MOST_SITES = 48

/** The distance from column j of `a` to column k of `b`, in lengths. */
function separation({ lengths }: Kernel, a: Matrix, j: number, b: Matrix, k: number): number {
  const size = lengths.length
  let sum = 0
  for (let i = 0; i < size; i++)
    sum += ((a.data[i + j * size] - b.data[i + k * size]) / lengths[i]) ** 2
  return Math.sqrt(sum)
}

function correlation({ smoothness }: Kernel, distance: number): number {
  const r = Math.sqrt(2 * smoothness + 1) * distance
  const coefficients = MATERN[smoothness]
  let sum = 0
  for (let k = smoothness; k >= 0; k--) sum = sum * r + coefficients[k]
  return sum * Math.exp(-r)
}

/** The correlation of each site with each target, above `extra` rows of ones. */
function correlations(kernel: Kernel, sites: Matrix, targets: Matrix, extra: number): Matrix {
  const result = matrix(sites.cols + extra, targets.cols)
  result.data.fill(1)
  for (let k = 0; k < targets.cols; k++) {
    for (let j = 0; j < sites.cols; j++)
      result.data[j + k * result.rows] = correlation(
        kernel,
        separation(kernel, sites, j, targets, k),
      )
  }
  return result
}

/** The correlations of the sites among themselves, above `extra` rows of ones. */
export function correlationMatrix(kernel: Kernel, sites: Matrix, extra = 0): Matrix {
  const result = correlations(kernel, sites, sites, extra)
  for (let j = 0; j < sites.cols; j++) result.data[j + j * result.rows] += NUGGET
  return result
}

export interface Kriged {
  /** For each target a column: the weight of each site, then a Lagrange multiplier. */
  readonly weights: Matrix
  /** The standard deviation at each target, for a process of variance 1. */
  readonly gaps: Float64Array
}

/** [R 1; 1^T 0] [w; m] = [r; 1], and gap^2 = 1 - w . r - m. Costs O(n^3 + n^2 targets). */
export function krige(linalg: Backend, kernel: Kernel, sites: Matrix, targets: Matrix): Kriged {
  const size = sites.cols + 1
  const system = matrix(size, size)
  system.data.set(correlationMatrix(kernel, sites, 1).data)
  column(system, sites.cols).fill(1, 0, sites.cols)
  const right = correlations(kernel, sites, targets, 1)
  const weights = linalg.solve(system, right) ?? matrix(size, targets.cols)
  const gaps = new Float64Array(targets.cols).map((_, k) =>
    Math.sqrt(Math.max(NUGGET, 1 - dot(column(weights, k), column(right, k)))),
  )
  return { weights, gaps }
}

/** The separation of each site from one target. */
export function separations(kernel: Kernel, sites: Matrix, target: Matrix): Float64Array {
  return new Float64Array(sites.cols).map((_, j) => separation(kernel, sites, j, target, 0))
}

/** The positions of the sites that count at one target, from the nearest. */
export function nearestSites(kernel: Kernel, sites: Matrix, target: Matrix): number[] {
  const distances = separations(kernel, sites, target)
  return [...distances.keys()].sort((a, b) => distances[a] - distances[b]).slice(0, MOST_SITES)
}

export function selectColumns(a: Matrix, positions: readonly number[]): Matrix {
  return fromColumns(positions.map((j) => column(a, j)))
}
