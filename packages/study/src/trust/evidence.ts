import { describeFailure, InputError, type ParameterValues, type TrainingRun } from '@subspan/core'
import { missesOf, relativeError, variationErrors } from '../errors/variation'
import type { RunErrors } from '../results/study'
import { comparableStates } from '../rom/missing'
import type { Prediction } from '../rom/prediction'
import type { ReducedModel } from '../rom/reduced-model'
import type { GapModel } from './gaps'
import type { Hull } from './hull'

/** A reduced model beside one full run. Plain data. */
export interface Check {
  readonly parameters: ParameterValues
  /** As in `RunErrors`. Both are infinite if the model failed. */
  readonly worst: number
  readonly relative: number
  /** The worst field. */
  readonly field?: string
  /** How it failed, as in "diverged at step 3". */
  readonly failure?: string
}

/** A check of the same method, trained without that run. */
export interface LeftOutCheck extends Check {
  /** The gap there between the runs that it was trained on. */
  readonly gap: number
}

/** A model whose times reach beyond those of its data. */
export interface Forecast {
  /** Where the data end. */
  readonly from: number
  /** The `error.worst` over a stretch of this length, beyond the data that a model saw. */
  readonly checked?: { readonly length: number; readonly worst: number }
}

/** What training found out about a model. Plain data, which is saved with it. */
export interface Evidence {
  /** The `error.worst` that the model was made for. */
  readonly accuracy: number
  readonly gaps: GapModel
  readonly hull: Hull
  /** At training runs, and at runs that it never saw. */
  readonly replays: readonly Check[]
  readonly tests: readonly Check[]
  readonly leftOut: readonly LeftOutCheck[]
  readonly forecast?: Forecast
  /** Of a model that ends with its data: the check that serves if it is asked to go on. */
  readonly forecastCheck?: Forecast['checked']
}

export const DEFAULT_ACCURACY = 0.1

const FAILED = { worst: Number.POSITIVE_INFINITY, relative: Number.POSITIVE_INFINITY }

/** The check of a prediction whose errors are known. */
export function checkOf(
  { parameters, failure }: Pick<Prediction, 'parameters' | 'failure'>,
  { worst, worstField, relative }: Pick<RunErrors, 'worst' | 'worstField' | 'relative'>,
): Check {
  if (failure) return { parameters, ...FAILED, failure: describeFailure(failure) }
  if (relative === null || !Number.isFinite(relative))
    return { parameters, ...FAILED, failure: 'gave states that are not finite' }
  return {
    parameters,
    worst: worst ?? relative,
    relative,
    ...(worstField && { field: worstField }),
  }
}

export function checkPrediction(
  rom: ReducedModel,
  prediction: Prediction,
  full: TrainingRun,
): Check {
  if (prediction.failure) return checkOf(prediction, { ...FAILED, worstField: null })
  const misses = missesOf(rom.model.fields, full, (times) =>
    comparableStates(rom, prediction, times),
  )
  const errors = variationErrors(rom.data.training.spread ?? [], misses)
  return checkOf(prediction, { ...errors, relative: relativeError(misses) })
}

/** Undefined where the model refuses the point, as a triangulation does beyond its hull. */
export function predictIfAllowed(
  rom: ReducedModel,
  point: ParameterValues,
): Prediction | undefined {
  try {
    return rom.predict(point)
  } catch (error) {
    if (InputError.is(error)) return undefined
    throw error
  }
}

export function checkRuns(rom: ReducedModel, runs: readonly TrainingRun[]): Check[] {
  return runs.flatMap((full) => {
    const prediction = predictIfAllowed(rom, full.parameters)
    return prediction ? checkPrediction(rom, prediction, full) : []
  })
}
