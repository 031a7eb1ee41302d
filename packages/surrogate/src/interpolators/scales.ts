// Box and Cox, "An analysis of transformations", J. R. Stat. Soc. B 26, 1964, eq. (1).
import { column, type Matrix, matrix } from '@subspan/linalg'

/** x -> ((x / knee)^power - 1) / power, which at power 0 is ln(x / knee). Plain data. */
export interface Scale {
  readonly power: number
  /** Between zero and the data. The tangent takes over there, so that every x has a value. */
  readonly knee: number
}

export const LINEAR: Scale = { power: 1, knee: 1 }

/** Tukey's ladder, from the square root through the logarithm to the reciprocal. */
const POWERS = [0.5, 0, -0.5, -1]
/** Over a smaller ratio of values, every power is a straight line. */
const NARROWEST = 1.001
/** A power that spans a larger ratio than this crowds the points together at one end. */
const WIDEST = 1e4
/** As a share of the smallest value. */
const FARTHEST_KNEE = 1e-3

/**
 * The scales that suit these values of a parameter, by falling power: linear, and if they keep one
 * sign, the ladder. Its knee lies half the range of their logarithms beyond them.
 */
export function possibleScales(values: Float64Array): Scale[] {
  const sign = Math.sign(values[0])
  const least = values.reduce((low, value) => Math.min(low, sign * value), Infinity)
  const ratio = values.reduce((high, value) => Math.max(high, sign * value), 0) / least
  if (!(least > 0 && ratio > NARROWEST)) return [LINEAR]
  const knee = sign * least * Math.max(1 / Math.sqrt(ratio), FARTHEST_KNEE)
  const powers = POWERS.filter((power) => ratio ** -power <= WIDEST)
  return [LINEAR, ...powers.map((power) => ({ power, knee }))]
}

export const isLinear = ({ power }: Scale): boolean => power === 1

function onScale(scale: Scale, value: number): number {
  if (isLinear(scale)) return value
  const ratio = value / scale.knee
  if (ratio < 1) return ratio - 1
  return scale.power === 0 ? Math.log(ratio) : (ratio ** scale.power - 1) / scale.power
}

export function rescale(
  scales: readonly Scale[],
  point: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < scales.length; i++) out[i] = onScale(scales[i], point[i])
  return out
}

export function rescaleAll(scales: readonly Scale[], points: Matrix): Matrix {
  const result = matrix(points.rows, points.cols)
  for (let j = 0; j < points.cols; j++) rescale(scales, column(points, j), column(result, j))
  return result
}
