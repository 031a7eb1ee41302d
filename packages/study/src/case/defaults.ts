// The only providers that this package names: what a case means where it names none.
import type { PartSpec } from '@subspan/core'

export const DEFAULT_BASIS: PartSpec = { use: 'pod' }

/** Of greedy training. */
export const DEFAULT_INDICATOR = 'residual'

/** For `data` without `time`. */
export const DEFAULT_INTEGRATORS = { unsteady: 'rk4', steady: 'steady' } as const

/** The projection that an entry's `surrogate` is short for. */
export const SURROGATE_PROJECTION = 'surrogate'

/** What reads a case's `data`, and the model of data that come with no equations. */
export const DEFAULT_DATASET = 'files'
export const STAND_IN_MODEL = 'snapshots'

/** Plain interpolation, as a baseline: the first of these that is defined at the point. */
export const BASELINE_INTERPOLATORS: readonly PartSpec[] = [
  { use: 'linear' },
  { use: 'polyharmonic' },
]

/** Beyond so many runs, these take long to cross-validate. */
const MOST_RUNS = { gaussian: 100, process: 300 }
/** Beyond this many modes, so does the quadratic term of operator inference. */
const MOST_QUADRATIC_MODES = 25

/** The interpolators that are tried when none is named; the first is the safest. */
export function usualInterpolators(runs: number): PartSpec[] {
  const splines = [2, 3, 1].map((order) => ({ use: 'polyharmonic', order }))
  // A nearly flat Gaussian kernel is a polynomial, which suits the smoothest data best.
  const flat = runs <= MOST_RUNS.gaussian ? [{ use: 'gaussian' }] : []
  // Beside a process that chooses its scales, splines that do so too gain nothing.
  if (runs <= MOST_RUNS.process)
    return [...splines, ...flat, { use: 'gaussian-process', scales: 'auto' }]
  return splines.map((spline) => ({ ...spline, scales: 'auto' }))
}

export const INTERPOLATION = 'interpolation'

/** The same interpolators, as surrogates. */
export function usualInterpolations(runs: number): PartSpec[] {
  return usualInterpolators(runs).map((interpolator) => ({ use: INTERPOLATION, interpolator }))
}

/** The surrogates that are tried for a forecast, each for a number of modes. */
export const USUAL_FORECASTERS: readonly ((modes: number) => PartSpec)[] = [
  () => ({ use: 'dmd' }),
  (modes) => ({ use: 'operator-inference', quadratic: modes <= MOST_QUADRATIC_MODES }),
]
