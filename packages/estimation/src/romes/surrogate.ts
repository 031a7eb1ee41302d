import type { Interval } from '@subspan/core'
import { type Backend, fromColumns } from '@subspan/linalg'
import { gaussianProcess } from './gaussian-process'
import { studentQuantile } from './quantile'
import type { Regressor } from './regressor'
import { relevanceVectors } from './relevance-vectors'

export interface Observation {
  readonly inputs: readonly number[]
  readonly error: number
}

export interface SurrogateOptions {
  readonly regressor: 'gaussian-process' | 'relevance-vectors'
  /** Of the polynomials of `relevance-vectors`. */
  readonly degree: number
  /** Whether the logarithm of the error is normal, or the error itself. */
  readonly logarithmic: boolean
  readonly variance: 'full' | 'noise'
  /** The point estimate of a log-normal law. */
  readonly point: 'median' | 'mode'
}

interface Scale {
  readonly mean: number
  readonly deviation: number
}

/** A probability law of the error, as a function of its indicators. Plain data. */
export interface ErrorSurrogate extends SurrogateOptions {
  readonly count: number
  readonly inputScales: readonly Scale[]
  readonly targetScale: Scale
  readonly fit: unknown
}

export interface ErrorForecast {
  readonly estimate: number
  /** Central. Its upper end alone holds with probability (1 + confidence) / 2. */
  readonly interval: Interval
}

const FOLDS = 5

function regressorOf({ regressor, degree }: SurrogateOptions): Regressor<unknown> {
  return regressor === 'gaussian-process' ? gaussianProcess : relevanceVectors(degree)
}

function scaleOf(values: readonly number[]): Scale {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length
  return { mean, deviation: Math.sqrt(variance) || Number.EPSILON * Math.abs(mean) || 1e-300 }
}

function standardize(value: number, { mean, deviation }: Scale): number {
  return (value - mean) / deviation
}

/** A logarithm that is finite at zero. */
export function logarithm(value: number): number {
  return Math.log(Math.max(value, 1e-30))
}

/** Drohmann and Carlberg, "The ROMES method", eq. (3.16). */
export function fitErrorSurrogate(
  linalg: Backend,
  observations: readonly Observation[],
  options: SurrogateOptions,
): ErrorSurrogate {
  const targets = observations.map(({ error }) => (options.logarithmic ? logarithm(error) : error))
  const targetScale = scaleOf(targets)
  const inputScales = observations[0].inputs.map((_, axis) =>
    scaleOf(observations.map(({ inputs }) => inputs[axis])),
  )
  const fit = regressorOf(options).fit(
    linalg,
    fromColumns(
      observations.map(({ inputs }) => inputs.map((x, i) => standardize(x, inputScales[i]))),
    ),
    Float64Array.from(targets, (target) => standardize(target, targetScale)),
  )
  return { ...options, count: observations.length, inputScales, targetScale, fit }
}

/**
 * The forecast at any inputs. Where the paper has a normal quantile this has Student's, since the
 * variance comes from few runs.
 */
export function errorForecaster(
  surrogate: ErrorSurrogate,
  confidence: number,
): (inputs: readonly number[]) => ErrorForecast {
  const { count, inputScales, targetScale, fit, logarithmic, variance, point } = surrogate
  const regressor = regressorOf(surrogate)
  const quantile = studentQuantile((1 + confidence) / 2, Math.max(1, count - 2))
  return (inputs) => {
    const input = Float64Array.from(inputs, (x, i) => standardize(x, inputScales[i]))
    const { mean, noise, uncertainty } = regressor.forecast(fit, input)
    const centre = targetScale.mean + targetScale.deviation * mean
    const spread =
      targetScale.deviation * Math.sqrt(noise + (variance === 'full' ? uncertainty : 0))
    const [low, high] = [centre - quantile * spread, centre + quantile * spread]
    if (!logarithmic) return { estimate: centre, interval: [low, high] }
    return {
      estimate: Math.exp(point === 'mode' ? centre - spread ** 2 : centre),
      interval: [Math.exp(low), Math.exp(high)],
    }
  }
}

/** The share of the errors inside the intervals of surrogates that were fitted without them. */
export function crossValidatedCoverage(
  linalg: Backend,
  observations: readonly Observation[],
  options: SurrogateOptions,
  confidence: number,
): number {
  const forecasters = Array.from({ length: FOLDS }, (_, fold) => {
    const others = observations.filter((_observation, i) => i % FOLDS !== fold)
    return errorForecaster(fitErrorSurrogate(linalg, others, options), confidence)
  })
  const held = observations.filter(({ inputs, error }, i) => {
    const [low, high] = forecasters[i % FOLDS](inputs).interval
    return low <= error && error <= high
  })
  return held.length / observations.length
}
