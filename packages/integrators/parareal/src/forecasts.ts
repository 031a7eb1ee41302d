// Forecasts from a few fine steps: Algorithms 2 and 3, and eq. (3.7) and (3.9).
import type { TimeGrid } from '@subspan/core'
import {
  type Backend,
  column,
  fromColumns,
  type Matrix,
  matrix,
  pseudoInverse,
  selectRows,
  transpose,
} from '@subspan/linalg'

/** Singular values below this share of the largest are rounding errors. */
const CUTOFF = 1e-11

/**
 * For each interval but the last, a column for each forecast coordinate. Its product with the
 * coordinate's changes over the first steps is the change up to that interval's end. Plain data.
 */
export interface Forecasts {
  /** From the steps after the initial state. */
  readonly global: readonly Matrix[]
  /** From the steps after the interval's own start. */
  readonly local: readonly Matrix[]
}

export interface ForecastSettings {
  readonly memory: number
  readonly globalModes?: number
  readonly localModes: number
  readonly share: number
}

/** @param histories - For each training run, its coordinates at every step, the initial ones first. */
export function trainForecasts(
  linalg: Backend,
  histories: readonly Matrix[],
  intervals: readonly TimeGrid[],
  { memory, globalModes = Number.POSITIVE_INFINITY, localModes, share }: ForecastSettings,
): Forecasts {
  const series = histories.map((history) => transpose(history))
  const [{ rows: levels, cols: size }] = series
  const bases = Array.from(
    { length: Math.min(size, Math.max(globalModes, localModes)) },
    (_, j) => {
      const changes = changesAfter(fromColumns(series.map((run) => column(run, j))), 0, levels - 1)
      return leadingVectors(linalg, changes, memory, 1)
    },
  )
  const globalFits = bases.slice(0, globalModes).map((basis) => fitOf(linalg, basis, memory))
  const global: Matrix[] = []
  const local: Matrix[] = []
  let start = 0
  for (const { steps } of intervals.slice(0, -1)) {
    const first = start
    const end = start + steps
    global.push(fromColumns(globalFits.map((fit) => fit(end))))
    const weights = bases.slice(0, localModes).map((basis) => {
      const own = leadingVectors(linalg, changesAfter(basis, first, end), memory, share)
      return fitOf(linalg, own, memory)(steps)
    })
    local.push(fromColumns(weights))
    start = end
  }
  return { global, local }
}

/** Rows `first` to `last`, each less row `first`. */
function changesAfter(series: Matrix, first: number, last: number): Matrix {
  const result = matrix(last - first + 1, series.cols)
  for (let j = 0; j < series.cols; j++) {
    const values = column(series, j).subarray(first, last + 1)
    column(result, j).set(values.map((value) => value - values[0]))
  }
  return result
}

/** At most `most` left singular vectors: the fewest whose singular values reach `share` of the sum. */
function leadingVectors(linalg: Backend, series: Matrix, most: number, share: number): Matrix {
  if (series.cols === 0) return series
  const keep = (all: Float64Array): number => {
    const values = all.filter((value) => value > CUTOFF * all[0]).subarray(0, most)
    const wanted = share * all.reduce((sum, value) => sum + value, 0)
    let count = 0
    for (let sum = 0; count < values.length && sum < wanted; count++) sum += values[count]
    return count
  }
  return linalg.svd(series, { keep }).u
}

/** The weights basis[row] basis[1..memory]^+, for any row. */
function fitOf(linalg: Backend, basis: Matrix, memory: number): (row: number) => Float64Array {
  if (basis.cols === 0) return () => new Float64Array(memory)
  const seen = Int32Array.from({ length: memory }, (_, i) => i + 1)
  const inverse = pseudoInverse(linalg, selectRows(basis, seen))
  return (row) => linalg.multiply(selectRows(basis, [row]), inverse).data
}

/** Writes the forecast coordinates to `out`, from the states at a start and the steps after it. */
export function forecast(weights: Matrix, states: Matrix, out: Float64Array): Float64Array {
  for (let j = 0; j < weights.cols; j++) {
    const start = states.data[j]
    out[j] = column(weights, j).reduce(
      (sum, weight, step) => sum + weight * (states.data[j + (step + 1) * states.rows] - start),
      start,
    )
  }
  return out
}
