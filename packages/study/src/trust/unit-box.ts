import type { ParameterValues } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { openRanges } from '../case/range'
import { parameterRanges } from '../rom/records'

/** Scales each parameter that varies to run from 0 to 1. Plain data. */
export interface UnitBox {
  readonly names: readonly string[]
  readonly low: Float64Array
  readonly width: Float64Array
}

export function unitBoxOf(points: readonly ParameterValues[]): UnitBox {
  const ranges = Object.entries(openRanges(parameterRanges(points)))
  return {
    names: ranges.map(([name]) => name),
    low: Float64Array.from(ranges, ([, [low]]) => low),
    width: Float64Array.from(ranges, ([, [low, high]]) => high - low),
  }
}

/** One column for each point. */
export function toUnitBox(
  { names, low, width }: UnitBox,
  points: readonly ParameterValues[],
): Matrix {
  const sites = matrix(names.length, points.length)
  for (const [j, point] of points.entries()) {
    for (const [i, name] of names.entries())
      sites.data[i + j * names.length] = (point[name] - low[i]) / width[i]
  }
  return sites
}

export function distancesFrom({ rows, cols, data }: Matrix, site: Float64Array): Float64Array {
  const distances = new Float64Array(cols)
  for (let j = 0; j < cols; j++) {
    let sum = 0
    for (let i = 0; i < rows; i++) sum += (data[i + j * rows] - site[i]) ** 2
    distances[j] = Math.sqrt(sum)
  }
  return distances
}

export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1]
}
