import { InputError, type Interpolator } from '@subspan/core'
import {
  addScaled,
  type Backend,
  column,
  columnsOf,
  copyMatrix,
  firstNonFinite,
  fromColumns,
  identity,
  type Matrix,
  matrix,
  scale,
  scaleRows,
  transpose,
} from '@subspan/linalg'
import type { Samples } from './distance'
import { isLinear, rescale, rescaleAll, type Scale } from './scales'

/** point -> axes^T (point - mean). Plain data. */
export interface Frame {
  readonly mean: Float64Array
  readonly axes: Matrix
}

export interface Standardized<Fitted> {
  /** Unless all are linear. The frame is that of the rescaled points. */
  readonly scales?: readonly Scale[]
  readonly frame: Frame
  /** The one value, if all the points coincide. */
  readonly constant?: Float64Array
  readonly fitted?: Fitted
}

/** A spread below this share of the mean, or of the widest spread, is rounding. */
const FLAT = 1e-11

/**
 * Scales each parameter by its mean and standard deviation, and drops the directions in which the
 * points do not spread: a constant parameter, or one that is tied to the others.
 */
export function frameOf(linalg: Backend, points: Matrix): Frame {
  const { rows, cols } = points
  const mean = new Float64Array(rows)
  if (rows === 0 || cols === 1) return { mean, axes: matrix(rows, 0) }
  const centred = copyMatrix(points)
  for (let j = 0; j < cols; j++) addScaled(mean, 1 / cols, column(points, j))
  for (let j = 0; j < cols; j++) addScaled(column(centred, j), -1, mean)
  const byParameter = transpose(centred)
  const factors = mean.map((middle, i) => {
    const deviation = Math.sqrt(column(byParameter, i).reduce((sum, x) => sum + x * x, 0) / cols)
    return deviation > FLAT * Math.abs(middle) ? 1 / deviation : 0
  })
  if (factors.every((factor) => factor === 0)) return { mean, axes: matrix(rows, 0) }
  const { u } = linalg.svd(scaleRows(centred, factors), {
    keep: (values) => values.filter((value) => value > FLAT * values[0]).length,
  })
  return { mean, axes: scaleRows(u.cols === rows ? identity(rows) : copyMatrix(u), factors) }
}

export function toFrame(
  { mean, axes }: Frame,
  point: Float64Array,
  out: Float64Array = new Float64Array(axes.cols),
): Float64Array {
  for (let k = 0; k < axes.cols; k++) {
    let sum = 0
    for (let i = 0; i < axes.rows; i++) sum += axes.data[i + k * axes.rows] * (point[i] - mean[i])
    out[k] = sum
  }
  return out
}

/** The columns that share each distinct point. */
function groupRepeats(points: Matrix): number[][] {
  const groups = new Map<string, number[]>()
  for (let j = 0; j < points.cols; j++) {
    const key = Array.from(column(points, j), (value) => value.toPrecision(13)).join()
    groups.set(key, [...(groups.get(key) ?? []), j])
  }
  return [...groups.values()]
}

function meanOf(values: Matrix, group: readonly number[]): Float64Array {
  const sum = new Float64Array(values.rows)
  for (const j of group) addScaled(sum, 1, column(values, j))
  scale(sum, 1 / group.length)
  return sum
}

/** One sample for each distinct point, with the mean of its values. */
function distinct({ points, values }: Samples): Samples {
  const groups = groupRepeats(points)
  return {
    points: fromColumns(groups.map(([first]) => column(points, first))),
    values: fromColumns(groups.map((group) => meanOf(values, group))),
  }
}

export function allToFrame(frame: Frame, points: Matrix): Matrix {
  return fromColumns(columnsOf(points).map((point) => toFrame(frame, point)))
}

/** Picks the scales of the parameters, from samples at two or more distinct points. */
export type ScaleRule = (samples: Samples) => readonly Scale[]

/**
 * Hands a method distinct, standardized points that span their space. Repeats are averaged.
 * Without a rule, every scale is linear.
 */
export function standardized<Fitted>(
  linalg: Backend,
  method: Interpolator<Fitted>,
  scaleRule?: ScaleRule,
): Interpolator<Standardized<Fitted>> {
  return {
    fit(points, values) {
      if (points.cols === 0 || points.cols !== values.cols)
        throw new RangeError(`There are ${points.cols} points and ${values.cols} values.`)
      if (firstNonFinite(points.data) >= 0 || firstNonFinite(values.data) >= 0)
        throw new InputError('The data to interpolate are not all finite.')
      const frame = frameOf(linalg, points)
      if (frame.axes.cols === 0)
        return { frame, constant: meanOf(values, [...Array(values.cols).keys()]) }
      const samples = distinct({ points, values })
      const scales = scaleRule?.(samples)
      if (!scales || scales.every(isLinear))
        return { frame, fitted: method.fit(allToFrame(frame, samples.points), samples.values) }
      const rescaled = rescaleAll(scales, samples.points)
      const own = frameOf(linalg, rescaled)
      return { scales, frame: own, fitted: method.fit(allToFrame(own, rescaled), samples.values) }
    },
    load({ scales, frame, constant, fitted }) {
      if (constant) return (_point, out) => out.set(constant)
      const evaluate = method.load(fitted as Fitted)
      const rescaled = new Float64Array(frame.axes.rows)
      const site = new Float64Array(frame.axes.cols)
      return (point, out) =>
        evaluate(toFrame(frame, scales ? rescale(scales, point, rescaled) : point, site), out)
    },
  }
}
