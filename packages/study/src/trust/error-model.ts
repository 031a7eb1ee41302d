import type { ParameterValues } from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import { pointsOf } from '../case/varied'
import type { Check, Evidence, Forecast } from './evidence'
import { gapsAt, localMean } from './gaps'
import { separations } from './kriging'
import { median, toUnitBox } from './unit-box'

/** An estimate of `error.worst`, and what holds it nine times in ten. */
export interface ErrorRange {
  readonly error: number
  readonly upper: number
}

/** A check away from the training runs, with the two parts of the model there. */
interface Sample {
  readonly worst: number
  readonly floor: number
  readonly gap: number
}

/** Errors below this are rounding. A run that failed counts as one that is wholly wrong. */
const ERRORS = { least: 1e-14, failed: 1 }
/** The standard normal quantile that `upper` takes. It is above 1.28, since the scatter is estimated too. */
const QUANTILE = 1.5
/** The scatter of ln(error) that is assumed before any check, and as how many checks that counts. */
const PRIOR = { ofFloor: 0.2, ofGap: 0.45, unchecked: 0.8, checks: 3 }
/** The scatter that no count of checks removes, as they lie in other gaps than the point does. */
const MISMATCH = 0.25
const LEVELS = Array.from({ length: 241 }, (_, k) => 10 ** ((k - 180) / 15))

function sizeOf({ worst }: Check): number {
  return Number.isFinite(worst) ? Math.max(ERRORS.least, worst) : ERRORS.failed
}

/** A failure is reported for itself, and says little of the error of a run that finishes. */
function finishedChecks({ replays, tests }: Evidence): Pick<Evidence, 'replays' | 'tests'> {
  const [seen, unseen] = [replays, tests].map((checks) => checks.filter(({ failure }) => !failure))
  return seen.length + unseen.length > 0 ? { replays: seen, tests: unseen } : { replays, tests }
}

/** ln(measured / modelled) */
function residual({ worst, floor, gap }: Sample, level: number): number {
  return Math.log(worst / Math.hypot(floor, level * gap))
}

/** The level of least squared residuals; among those that fit as well, the nearest to 1. */
function fitLevel(samples: readonly Sample[]): number {
  const misfits = LEVELS.map((level) =>
    samples.reduce(
      (sum, sample) => sum + residual(sample, level) ** 2,
      1e-3 * Math.abs(Math.log(level)),
    ),
  )
  return LEVELS[misfits.indexOf(Math.min(...misfits))]
}

/**
 * The error at any point, from a model's evidence:
 *
 * error(mu) = sqrt(floor(mu)^2 + (level gap(mu))^2) exp(correction(mu))
 *
 * The floor interpolates the errors at the training runs, and the gap vanishes there. The level is
 * fitted to the runs that the model never saw. The correction takes the error to the measured one
 * near such a run, and the scatter of their residuals sets `upper`, for a log-normal error.
 */
export function errorModel(
  linalg: Backend,
  evidence: Evidence,
): (point: ParameterValues) => ErrorRange {
  const { gaps, leftOut } = evidence
  const { replays, tests } = finishedChecks(evidence)
  const [replaySites, testSites] = [replays, tests].map((checks) =>
    toUnitBox(gaps.box, pointsOf(checks)),
  )
  const floors = replays.map(sizeOf)
  const siteOf = (point: ParameterValues) => toUnitBox(gaps.box, [point])
  const floorAt = (point: ParameterValues): number =>
    floors.length > 0
      ? localMean(floors, separations(gaps, replaySites, siteOf(point)), 3)
      : ERRORS.least
  const sampleOf = (check: Check, gap: number): Sample => ({
    worst: sizeOf(check),
    floor: floorAt(check.parameters),
    gap,
  })

  const testGaps = tests.length > 0 ? gapsAt(linalg, gaps, pointsOf(tests)) : []
  const samples = [
    ...tests.map((check, k) => sampleOf(check, testGaps[k])),
    ...leftOut.map((check) => sampleOf(check, check.gap)),
  ]
  const level = fitLevel(samples)
  const residuals = samples.map((sample) => residual(sample, level))
  const squares = residuals.reduce((sum, value) => sum + value * value, 0)
  const spacings = pointsOf(tests).map((point) =>
    Math.min(...separations(gaps, gaps.sites, siteOf(point))),
  )
  const reach = tests.length > 0 ? median(spacings) : 0

  function correctionAt(point: ParameterValues): number {
    let [sum, total] = [0, 1]
    for (const [k, distance] of separations(gaps, testSites, siteOf(point)).entries()) {
      const weight = (reach / (distance + 1e-9)) ** 2
      sum += weight * residuals[k]
      total += weight
    }
    return Math.exp(sum / total)
  }

  return (point) => {
    const [floor, excess] = [floorAt(point), level * gapsAt(linalg, gaps, [point])[0]]
    const modelled = Math.hypot(floor, excess)
    const ofGap =
      samples.length > 0 ? PRIOR.ofGap * Math.sqrt(1 + 1 / samples.length) : PRIOR.unchecked
    const prior = Math.hypot(PRIOR.ofFloor * floor, ofGap * excess) / modelled
    const variance =
      (PRIOR.checks * prior ** 2 + squares) / (PRIOR.checks + Math.max(0, samples.length - 1))
    const error = modelled * correctionAt(point)
    return {
      error,
      upper:
        error * Math.exp(QUANTILE * Math.sqrt(variance + ((MISMATCH * excess) / modelled) ** 2)),
    }
  }
}

/** A forecast that has lost its phase is off by about this much, and no more. */
const SATURATION = 1.5
const FORECAST_MARGIN = 2.2

/**
 * The error over times from `start` to `end`, given that within the data. What the checked stretch
 * added to it is taken to grow in proportion to the length of the forecast, as an error of phase does.
 */
export function withForecast(
  within: ErrorRange,
  { from, checked }: Forecast,
  start: number,
  end: number,
): ErrorRange {
  const share = (end - from) / (end - start)
  const measured = Math.min(checked?.worst ?? ERRORS.failed, SATURATION)
  const added = Math.sqrt(Math.max(0, measured ** 2 - within.error ** 2))
  const growth = checked ? (end - from) / checked.length : 1
  const drift = (within.error * (end + from - 2 * start)) / (from - start)
  const beyond = Math.max(within.error, Math.min(SATURATION, Math.hypot(drift, growth * added)))
  const overall = (early: number, late: number): number =>
    Math.sqrt((1 - share) * early ** 2 + share * late ** 2)
  return {
    error: overall(within.error, beyond),
    upper: overall(within.upper, Math.max(within.upper, FORECAST_MARGIN * beyond)),
  }
}
