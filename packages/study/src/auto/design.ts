// The full runs of a search: which it trains on, which it validates on, and where it adds more.

import { InputError, type Model, type ParameterValues, type Registry } from '@subspan/core'
import { expandPoints } from '../case/points'
import { firstDesign, openRanges, type Ranges } from '../case/range'
import type { Case } from '../case/resolve'
import { pointsOf, variedParameters } from '../case/varied'
import { type FieldSpread, spreadOf } from '../errors/spread'
import type { FullRun } from '../results/simulation'
import { parameterRanges } from '../rom/records'
import { holdBack } from '../runs/hold-back'
import { finishedOnly, pointKey, type RunMaker } from '../runs/maker'
import { fitGapModel, widestGaps } from '../trust/gaps'

export interface Design {
  readonly train: readonly FullRun[]
  readonly validation: readonly FullRun[]
  /** Of the training runs. */
  readonly spread: readonly FieldSpread[]
  /** How many full runs were made for it, failed ones included. */
  readonly made: number
  /** Set if the validation runs are among the case's own, and so go back into training afterwards. */
  readonly isHeldBack: boolean
}

export interface DesignSetting {
  readonly registry: Registry
  readonly study: Case
  readonly model: Model
  readonly runAt?: RunMaker
  /** The most runs in all; undefined if none are to be added beyond the validation's. */
  readonly most?: number
}

/** Not one of the small seeds that cases use, lest these be the test points. */
const SEED = 7919
const CANDIDATES = 256
const MOST_VALIDATION = { placed: 6, random: 10 }
const HELD_SHARE = 0.2
const FEWEST_IN_RANGE = 4

function dimensionsOf({ study }: DesignSetting): number {
  return variedParameters(study.train).length
}

/** A solver's runs come in the smallest batches that can tell an error in every direction. */
function validationCount({ solver }: Case, dimensions: number, most?: number): number {
  if (solver) return Math.min(dimensions + 1, Math.ceil((most ?? Infinity) / 4))
  if (most === undefined) return Math.min(MOST_VALIDATION.random, 2 * dimensions + 2)
  return Math.min(MOST_VALIDATION.placed, 2 * dimensions + 2, Math.ceil(most / 4))
}

/** The case with the training points that the limit on runs allows. */
export function withinRuns({ services }: Registry, study: Case, most?: number): Case {
  const { range, train, data } = study
  if (most === undefined || data) return study
  const least = range ? FEWEST_IN_RANGE : new Set(train.map(pointKey)).size
  if (most < least)
    throw new InputError(`${most} full runs are too few: this case needs ${least}.`, {
      fix: range
        ? 'Allow more runs.'
        : 'Allow more runs, or give "parameters.range" in place of "train".',
    })
  if (!range) return study
  const room = most - validationCount(study, Object.keys(range).length, most)
  return { ...study, train: firstDesign(range, train[0], () => services.random(1), room) }
}

function latinHypercube(
  { registry, study }: DesignSetting,
  count: number,
  seed: number,
): ParameterValues[] {
  const ranges = openRanges(parameterRanges(study.train))
  const points = expandPoints({ latinHypercube: { count, ranges } }, study.train[0], () =>
    registry.services.random(seed),
  )
  return study.solver ? points.map((point) => withFewDigits(point, ranges)) : points
}

/** To a thousandth of each range, since the values go into a user's files and the names of folders. */
function withFewDigits(point: ParameterValues, ranges: Ranges): ParameterValues {
  const rounded = Object.entries(ranges).map(([name, [low, high]]) => {
    const unit = 10 ** Math.floor(Math.log10(high - low) - 3)
    const value = Number((unit * Math.round(point[name] / unit)).toPrecision(15))
    return [name, Math.min(high, Math.max(low, value))]
  })
  return { ...point, ...Object.fromEntries(rounded) }
}

/** Where the error of a model trained on `train` is likely to be largest, beside the runs `known`. */
function worstPoints(
  setting: DesignSetting,
  { train, spread, made }: Omit<Design, 'validation'>,
  known: readonly FullRun[],
  count: number,
): ParameterValues[] {
  const { services } = setting.registry
  const gaps = fitGapModel(services, setting.model.fields, spread, train)
  const candidates = latinHypercube(setting, CANDIDATES, SEED + made)
  return widestGaps(services.linalg, gaps, pointsOf(known), candidates, count)
}

function heldBackDesign(
  { model, registry }: DesignSetting,
  runs: readonly FullRun[],
  splits: boolean,
): Design {
  const { train, test } = splits
    ? holdBack(runs, HELD_SHARE)
    : { train: runs, test: runs.slice(0, 1) }
  if (!splits)
    registry.services.logger.warn(
      'No parameter varies in training, or the runs are too few, so models are validated on a run that they trained on.',
    )
  return {
    train,
    validation: test,
    spread: spreadOf(model, runs),
    made: runs.length,
    isHeldBack: true,
  }
}

/** Adds validation runs to the case's training runs or, if it may not, holds some of those back. */
export async function initialDesign(
  setting: DesignSetting,
  train: readonly FullRun[],
  failed = 0,
): Promise<Design> {
  const { registry, study, model, runAt, most } = setting
  const { logger } = registry.services
  const dimensions = dimensionsOf(setting)
  const made = new Set(train).size + failed
  const room = (most ?? Number.POSITIVE_INFINITY) - made
  if (!runAt || dimensions === 0 || room === 0) {
    const canForecast = study.data !== undefined && train[0].times.length >= 3
    return heldBackDesign(setting, train, canForecast || (dimensions > 0 && made >= 3))
  }
  const design = { train, spread: spreadOf(model, train), made, isHeldBack: false }
  const count = Math.min(room, validationCount(study, dimensions, most))
  const placed = (): ParameterValues[] =>
    most === undefined
      ? latinHypercube(setting, count, SEED)
      : worstPoints(setting, design, train, count)
  const points = study.validation?.length ? study.validation.slice(0, room) : placed()
  const validation = finishedOnly(logger, await runAt(points))
  if (validation.length === 0) return heldBackDesign(setting, train, made >= 3)
  return { ...design, validation, made: made + points.length }
}

export function canGrow({ runAt, most = 0 }: DesignSetting, { made, isHeldBack }: Design): boolean {
  return runAt !== undefined && !isHeldBack && made < most
}

/** Trains on the validation runs, and validates on new ones in the widest gaps that are left. */
export async function grow(setting: DesignSetting, design: Design): Promise<Design> {
  const { registry, model, runAt, most = 0 } = setting
  const { train, validation, made } = design
  const wanted = validationCount(setting.study, dimensionsOf(setting), most)
  const count = Math.min(wanted, most - made)
  const all = [...train, ...validation]
  const points = worstPoints(setting, { ...design, train: all }, all, count)
  const added = finishedOnly(registry.services.logger, (await runAt?.(points)) ?? [])
  // If the new runs are too few, the last of the old ones still validate.
  const moved = Math.max(0, validation.length + added.length - wanted)
  const grown = [...train, ...validation.slice(0, moved)]
  return {
    train: grown,
    validation: [...validation.slice(moved), ...added],
    spread: spreadOf(model, grown),
    made: made + count,
    isHeldBack: false,
  }
}

/**
 * Validates on as many random points again. The widest gaps are those of interpolation, and a
 * basis may fail elsewhere.
 */
export async function widenValidation(setting: DesignSetting, design: Design): Promise<Design> {
  const { registry, runAt, most = 0 } = setting
  const count = Math.min(
    validationCount(setting.study, dimensionsOf(setting), most),
    most - design.made,
  )
  const points = latinHypercube(setting, count, SEED - design.made)
  const added = finishedOnly(registry.services.logger, (await runAt?.(points)) ?? [])
  return { ...design, validation: [...design.validation, ...added], made: design.made + count }
}
