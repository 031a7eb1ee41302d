import type { ParameterValues } from '@subspan/core'
import {
  addScaled,
  type Backend,
  column,
  columnsOf,
  copyMatrix,
  fromColumns,
  type Matrix,
  matrix,
  solveNonNegativeLeastSquares,
  transpose,
} from '@subspan/linalg'
import { selectColumns } from './kriging'
import { groupRepeats } from './repeats'
import { evenPositions } from './sketch'
import { distancesFrom, median, toUnitBox, type UnitBox, unitBoxOf } from './unit-box'

/** The part of the parameter range that the runs cover. Plain data. */
export interface Hull {
  readonly box: UnitBox
  /** In the box. */
  readonly points: Matrix
  /** Their principal axes, and how far they extend along each. */
  readonly axes: Matrix
  readonly extents: Float64Array
  /** How far beyond their convex hull still counts as within, with each axis scaled to its extent. */
  readonly margin: number
  /** Pairs of parameters that rose and fell together in every run. */
  readonly ties: readonly (readonly [number, number])[]
}

/** A point that is off the hull. */
export interface Departure {
  readonly reason: string
  /** In the box, along directions in which the runs tell nothing. */
  readonly unexplored: number
}

/** A direction in which the points extend less, as a share of the box, was not explored. */
const THIN = 0.05
/** The margin is half the spacing of the points, and at most this for each sqrt(dimensions). */
const WIDEST_MARGIN = 0.15
/** Fewer points could be in the same order for two parameters by chance. */
const FEWEST_TIED = 6
/** Of the row that makes the weights of a convex combination sum to 1. */
const SUM_WEIGHT = 1e3

function scaled(
  linalg: Backend,
  { axes, extents }: Pick<Hull, 'axes' | 'extents'>,
  sites: Matrix,
): Matrix {
  const along = linalg.multiply(axes, sites, { transposeA: true })
  return {
    ...along,
    data: along.data.map((value, k) => value / Math.max(THIN, extents[k % along.rows])),
  }
}

function tiesOf(sites: Matrix): [number, number][] {
  if (sites.cols < FEWEST_TIED) return []
  const values = columnsOf(transpose(sites))
  const isTied = (a: Float64Array, b: Float64Array): boolean => {
    const order = [...a.keys()].sort((j, k) => a[j] - a[k])
    const signs = order
      .slice(1)
      .map((j, k) => Math.sign((a[j] - a[order[k]]) * (b[j] - b[order[k]])))
    return signs.every((sign) => sign !== 0 && sign === signs[0])
  }
  const pairs = values.flatMap((_, i) => values.slice(0, i).map((_, k): [number, number] => [k, i]))
  return pairs.filter(([k, i]) => isTied(values[k], values[i]))
}

export function hullOf(linalg: Backend, all: readonly ParameterValues[]): Hull {
  const box = unitBoxOf(all)
  const points = toUnitBox(box, all)
  // In one dimension the hull is the range.
  if (points.rows < 2)
    return {
      box,
      points: matrix(0, 0),
      axes: matrix(0, 0),
      extents: new Float64Array(0),
      margin: 0,
      ties: [],
    }
  const centred = copyMatrix(points)
  const mean = new Float64Array(points.rows)
  for (const site of columnsOf(points)) addScaled(mean, 1 / points.cols, site)
  for (const site of columnsOf(centred)) addScaled(site, -1, mean)
  const axes = linalg.symmetricEigen(
    linalg.multiply(centred, centred, { transposeB: true }),
  ).vectors
  const extents = Float64Array.from(
    columnsOf(linalg.multiply(points, axes, { transposeA: true })),
    (along) => along.reduce((a, b) => Math.max(a, b)) - along.reduce((a, b) => Math.min(a, b)),
  )
  const distinct = selectColumns(
    points,
    groupRepeats(all).map(([first]) => first),
  )
  const sites = scaled(linalg, { axes, extents }, distinct)
  const spacings = evenPositions(sites.cols, 100).map(
    (j) => distancesFrom(sites, column(sites, j)).sort()[1] ?? 1,
  )
  const margin = Math.min(median(spacings) / 2, WIDEST_MARGIN * Math.sqrt(points.rows))
  return { box, points, axes, extents, margin, ties: tiesOf(distinct) }
}

/** min |P w - x| over w >= 0 that sum to 1. */
function distanceToHull(linalg: Backend, sites: Matrix, site: Float64Array): number {
  const shifted = columnsOf(sites).map((other) =>
    Float64Array.of(...other.map((value, i) => value - site[i]), SUM_WEIGHT),
  )
  const target = new Float64Array(site.length + 1).fill(SUM_WEIGHT, site.length)
  return solveNonNegativeLeastSquares(linalg, fromColumns(shifted), target).residualNorm
}

/** How far coordinate b lies beyond those of the two runs that enclose the site in coordinate a. */
function breach(points: Matrix, site: Float64Array, [a, b]: readonly [number, number]): number {
  const ordered = columnsOf(points).sort((p, q) => p[a] - q[a])
  const below = ordered.findLast((point) => point[a] <= site[a])
  const above = ordered.find((point) => point[a] >= site[a])
  if (!below || !above) return 0
  return Math.max(0, Math.min(below[b], above[b]) - site[b], site[b] - Math.max(below[b], above[b]))
}

/** Undefined for a point among the runs. */
export function departureFrom(
  linalg: Backend,
  hull: Hull,
  parameters: ParameterValues,
): Departure | undefined {
  const { box, points, margin } = hull
  if (box.names.length < 2) return undefined
  const target = toUnitBox(box, [parameters])
  const [sites, site] = [scaled(linalg, hull, points), scaled(linalg, hull, target).data]
  const off = thinDistance(hull, sites, site)
  const broken = hull.ties.find((tie) => breach(points, target.data, tie) > THIN * margin)
  if (!broken && distanceToHull(linalg, sites, site) <= margin) return undefined
  const unexplored = Math.max(off, broken ? breach(points, target.data, broken) : 0)
  const tied = broken ? broken.map((i) => box.names[i]) : off > THIN * margin ? tiedNames(hull) : []
  const cause =
    tied.length > 1
      ? `${tied.join(' and ')} changed together in the training runs, and here they do not`
      : 'it is off the hull of the training points'
  return {
    unexplored,
    reason: `This point is outside the data: ${cause}. The result may be far off.`,
  }
}

/** The distance in the box along the axes that were not explored. */
function thinDistance({ extents }: Hull, sites: Matrix, site: Float64Array): number {
  const parts = site.map((value, i) => (extents[i] < THIN ? THIN * (value - sites.data[i]) : 0))
  return Math.hypot(...parts)
}

/** The parameters that have a part in those axes. */
function tiedNames({ box, axes, extents }: Hull): string[] {
  const thin = columnsOf(axes).filter((_, k) => extents[k] < THIN)
  return box.names.filter((_, i) => thin.some((axis) => Math.abs(axis[i]) > 0.1))
}
