import { ADMISSIBILITY, describeFailure, lazy, type ParameterValues } from '@subspan/core'
import { type Backend, column, norm } from '@subspan/linalg'
import type { Trust } from '../results/study'
import type { RomData } from '../rom/data'
import type { Prediction, Unjudged } from '../rom/prediction'
import type { ReducedModel } from '../rom/reduced-model'
import { rangeWarnings } from '../rom/warnings'
import { describeParameters, percent } from '../simulation/describe'
import { type ErrorRange, errorModel, withForecast } from './error-model'
import type { Check, Evidence } from './evidence'
import { departureFrom } from './hull'
import { evenPositions } from './sketch'
import { median } from './unit-box'

const UNKNOWN: Trust = {
  error: null,
  upper: null,
  verdict: 'unknown',
  reasons: ['The model holds no evidence of its error. Train it again for an estimate.'],
}

const CHECKED_ENTRIES = 2 ** 22
/** A field that is linear in a parameter changes by sqrt(12) times its spread over the range. */
const CHANGE_OVER_RANGE = Math.sqrt(12)
/** Coordinates may exceed the largest in training by this factor, as they do between runs. */
const USUAL_OVERSHOOT = 1.5

function placeOf({ parameters }: Check, { gaps }: Evidence): string {
  const shown = Object.fromEntries(gaps.box.names.map((name) => [name, parameters[name]]))
  return gaps.box.names.length > 0 ? ` at ${describeParameters(shown)}` : ''
}

/** What went wrong when the model was checked. It holds for every prediction. */
export function knownFaults(evidence: Evidence, subject = 'This model'): string[] {
  const { replays, tests, accuracy } = evidence
  const checks = [...replays, ...tests]
  const failed = checks.filter(({ failure }) => failure)
  const missed = checks
    .filter(({ failure, worst }) => !failure && worst > accuracy)
    .sort((a, b) => b.worst - a.worst)
  const among = (some: readonly Check[]): string =>
    `${some.length} of the ${checks.length} training and test runs that it was checked on`
  const faults: string[] = []
  if (failed.length > 0)
    faults.push(
      `${subject} failed at ${among(failed)}:${placeOf(failed[0], evidence)} it ${failed[0].failure}.`,
    )
  if (missed.length > 0) {
    const [{ worst, field }] = missed
    faults.push(
      `${subject} missed its accuracy of ${percent(accuracy)} at ${among(missed)}:${placeOf(missed[0], evidence)} it was ${percent(worst)} off${field ? ` in ${field}` : ''}.`,
    )
  }
  return faults
}

/** The first impossible state, among as many as `entries` allows. */
function inadmissibility(
  rom: ReducedModel,
  prediction: Prediction,
  entries: number,
): string | undefined {
  const admissibility = ADMISSIBILITY.of(rom.model)
  if (!admissibility) return undefined
  const { times } = prediction
  const positions = evenPositions(times.length, Math.ceil(entries / rom.model.size))
  const at = Float64Array.from(positions, (j) => times[j])
  const width = Math.ceil(2 ** 18 / rom.model.size)
  for (let first = 0; first < at.length; first += width) {
    const states = rom.states(prediction, at.subarray(first, first + width))
    for (let j = 0; j < states.cols; j++) {
      const violation = admissibility.check(column(states, j))
      if (!violation) continue
      const time = times.length > 1 ? ` at t = ${Number(at[first + j].toPrecision(6))}` : ''
      return `The state${time} is inadmissible: ${violation.cause}.`
    }
  }
  return undefined
}

/** By how much of their largest size in training the coordinates have run away. */
function runaway({ windows }: RomData, { coordinates }: Prediction): number {
  let ratio = 0
  for (const [w, { states }] of coordinates.entries()) {
    for (let j = 0; j < states.cols; j++)
      ratio = Math.max(ratio, norm(column(states, j)) / (windows[w].largestNorm || 1))
  }
  return Math.max(0, ratio - USUAL_OVERSHOOT)
}

/** The relative change of the parameters that had one value in training. */
function unvariedChange({ training }: RomData, parameters: ParameterValues): number {
  const changes = Object.entries(training.range).map(([name, [low, high]]) =>
    low === high && parameters[name] !== low
      ? Math.abs(parameters[name] - low) / Math.max(Math.abs(low), Math.abs(parameters[name]))
      : 0,
  )
  return Math.hypot(...changes)
}

function widened({ error, upper }: ErrorRange, by: number): ErrorRange {
  return { error: Math.hypot(error, by), upper: Math.hypot(upper, 2 * by) }
}

/** A statistical estimator reads the solution itself, so it takes the place of the error model. */
function fromEstimator(
  { estimate }: Prediction,
  { replays, tests }: Evidence,
): ErrorRange | undefined {
  if (estimate?.kind !== 'statistical') return undefined
  const ratios = (tests.length > 0 ? tests : replays)
    .map(({ worst, relative }) => worst / relative)
    .filter(Number.isFinite)
  if (ratios.length === 0) return undefined
  return {
    error: median(ratios) * estimate.relative,
    upper: Math.max(1.1 * median(ratios), ...ratios) * estimate.interval[1],
  }
}

function judge(
  linalg: Backend,
  rom: ReducedModel,
  evidence: Evidence,
  entries: number,
): (prediction: Prediction) => Trust {
  const { data } = rom
  const { accuracy, forecast } = evidence
  const errorAt = errorModel(linalg, evidence)
  const faults = knownFaults(evidence)
  return (prediction) => {
    const { parameters, failure, times } = prediction
    const ranges = rangeWarnings(data, parameters)
    if (failure) {
      const reasons = [`The run ${describeFailure(failure)}.`, ...ranges, ...faults]
      return { error: Infinity, upper: Infinity, verdict: 'doubtful', reasons }
    }
    const departure = departureFrom(linalg, evidence.hull, parameters)
    const unexplored =
      unvariedChange(data, parameters) + CHANGE_OVER_RANGE * (departure?.unexplored ?? 0)
    const within = fromEstimator(prediction, evidence) ?? errorAt(parameters)
    const range = forecast
      ? withForecast(within, forecast, times[0], times[times.length - 1])
      : widened(within, runaway(data, prediction))
    const { error, upper } = widened(range, Math.min(1, unexplored))
    const reasons = [
      ...ranges,
      ranges.length === 0 && departure?.reason,
      forecast &&
        !forecast.checked &&
        `The data end at t = ${forecast.from}, and no forecast was checked.`,
      inadmissibility(rom, prediction, entries),
      ...faults,
      ...(prediction.estimate?.doubts ?? []),
      !(upper <= accuracy) &&
        `The error is about ${percent(error)} and may reach ${percent(upper)}, beyond the model's accuracy of ${percent(accuracy)}.`,
    ].filter((reason) => typeof reason === 'string')
    return {
      error,
      upper,
      verdict: reasons.length > 0 ? 'doubtful' : 'good',
      reasons: [...new Set(reasons)],
    }
  }
}

/** Gives each prediction a `trust` that is worked out when first read, since some take microseconds. */
export function withTrust(
  linalg: Backend,
  rom: ReducedModel,
  checkedEntries: number = CHECKED_ENTRIES,
): (prediction: Unjudged) => Prediction {
  const { evidence } = rom.data
  if (!evidence) return (prediction) => Object.assign(prediction, { trust: UNKNOWN })
  const trustOf = lazy(() => judge(linalg, rom, evidence, checkedEntries))
  const known = new WeakMap<Prediction, Trust>()
  // One getter for all, so that predictions keep one shape.
  const descriptor = {
    enumerable: true,
    configurable: true,
    get(this: Prediction): Trust {
      if (!known.has(this)) known.set(this, trustOf()(this))
      return known.get(this) as Trust
    },
  }
  return (prediction) => Object.defineProperty(prediction, 'trust', descriptor) as Prediction
}
