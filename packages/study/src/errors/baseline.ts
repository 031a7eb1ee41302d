import {
  type Field,
  INTERPOLATOR,
  InputError,
  type Interpolant,
  type ParameterValues,
  type PartSpec,
  type Registry,
  stateAt,
  type TrainingRun,
} from '@subspan/core'
import { addScaled, column, fromColumns, identity, type Matrix, matrix } from '@subspan/linalg'
import { BASELINE_INTERPOLATORS } from '../case/defaults'
import { pointsOf } from '../case/varied'
import type { Baseline } from '../results/study'
import { distancesFrom, toUnitBox, unitBoxOf } from '../trust/unit-box'
import type { FieldSpread } from './spread'
import { type Misses, missesOf, variationErrors } from './variation'

/** The weight of each training run at a point. */
type Weigher = (point: ParameterValues) => { method: string; weights: Float64Array }

/** The method at a point that was trained on, where interpolation is exact and so no rival. */
export const SAME_RUN = 'training run'

/** The weights of more runs than this are found among the nearest alone. */
const MOST_RUNS = 200

/** How the runs are interpolated. */
export interface Interpolation {
  /** The first that is defined at a point serves; failing that, the nearest run. */
  readonly interpolators?: readonly PartSpec[]
  /** A short column for each run, from which an interpolator may learn its lengths and scales. */
  readonly sketches?: Matrix
}

/** Beside the sketches, the unit vectors are so small that nothing is learnt from them. */
const FAINT = 2 ** -40

/** Once its settings are learnt, an interpolant is linear in its values, so that of the unit vectors gives the weights. */
function probeValues(runs: readonly number[], sketches: Matrix | undefined): Matrix {
  if (!sketches) return identity(runs.length)
  const values = matrix(runs.length + sketches.rows, runs.length)
  for (const [j, run] of runs.entries()) {
    column(values, j)[j] = FAINT
    column(values, j).set(column(sketches, run), runs.length)
  }
  return values
}

async function weigherOf(
  registry: Registry,
  points: readonly ParameterValues[],
  { interpolators = BASELINE_INTERPOLATORS, sketches }: Interpolation,
): Promise<Weigher> {
  const box = unitBoxOf(points)
  const sites = toUnitBox(box, points)
  const known = registry.providers(INTERPOLATOR).map(({ id }) => id)
  const specs = interpolators.filter(({ use }) => known.includes(use) && box.names.length > 0)
  const methods = await Promise.all(specs.map((spec) => registry.create(INTERPOLATOR, spec)))
  // In their own units, since an interpolator may take logarithms.
  const valuesOf = (point: ParameterValues): Float64Array =>
    Float64Array.from(box.names, (name) => point[name])
  return (point) => {
    const target = toUnitBox(box, [point]).data
    const distances = distancesFrom(sites, target)
    const near = [...points.keys()].sort((a, b) => distances[a] - distances[b]).slice(0, MOST_RUNS)
    const weights = new Float64Array(points.length)
    const isTrained = Object.entries(points[near[0]]).every(
      ([name, value]) => point[name] === value,
    )
    for (const [k, method] of isTrained ? [] : methods.entries()) {
      const values = probeValues(near, sketches)
      const fit = (): Interpolant =>
        method.load(method.fit(fromColumns(near.map((j) => valuesOf(points[j]))), values))
      const local = valuesAt(fit, valuesOf(point), values.rows)
      if (!local) continue
      for (const [i, run] of near.entries()) weights[run] = sketches ? local[i] / FAINT : local[i]
      return { method: specs[k].use, weights }
    }
    weights[near[0]] = 1
    return { method: isTrained ? SAME_RUN : 'nearest', weights }
  }
}

/** Undefined where the interpolant is, as outside a triangulation. */
function valuesAt(
  fit: () => Interpolant,
  point: Float64Array,
  size: number,
): Float64Array | undefined {
  try {
    const values = new Float64Array(size)
    fit()(point, values)
    return values
  } catch (error) {
    if (InputError.is(error)) return undefined
    throw error
  }
}

function weightedSum(
  runs: readonly TrainingRun[],
  weights: Float64Array,
  times: Float64Array,
): Matrix {
  const sum = matrix(runs[0].states.rows, times.length)
  const state = new Float64Array(sum.rows)
  for (const [k, run] of runs.entries()) {
    if (weights[k] === 0) continue
    for (const [j, time] of times.entries())
      addScaled(column(sum, j), weights[k], stateAt(run, time, state))
  }
  return sum
}

/**
 * How plain interpolation of the training runs' whole states misses each test run. Beyond the
 * times of those runs it holds their last state.
 */
export async function baselineMisses(
  registry: Registry,
  fields: readonly Field[],
  train: readonly TrainingRun[],
  tests: readonly TrainingRun[],
  interpolation: Interpolation = {},
): Promise<(Misses & Pick<Baseline, 'method'>)[]> {
  const weigh = await weigherOf(registry, pointsOf(train), interpolation)
  const end = train[0].times[train[0].times.length - 1]
  return tests.map((full) => {
    const { method, weights } = weigh(full.parameters)
    const misses = missesOf(fields, full, (times) => weightedSum(train, weights, times))
    return { ...misses, method: full.times[1] > end ? 'last state' : method }
  })
}

export function baselineOf(
  spread: readonly FieldSpread[],
  misses: Misses & Pick<Baseline, 'method'>,
): Baseline {
  return { method: misses.method, worst: variationErrors(spread, misses).worst }
}
