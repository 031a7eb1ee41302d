import {
  type Dataset,
  InputError,
  MODEL,
  type Part,
  type PartSpec,
  type Registry,
  SURROGATE,
} from '@subspan/core'
import { INTERPOLATION, USUAL_FORECASTERS, usualInterpolations } from '../case/defaults'
import { recipeOf } from '../case/entry-recipe'
import { spreadOf } from '../errors/spread'
import type { Baseline, CrossValidation, RunErrors, StudyResult } from '../results/study'
import type { RomData } from '../rom/data'
import { loadRom } from '../rom/reduced-model'
import { type StudySetting, studyRuns } from '../run-study'
import { DEFAULT_ACCURACY } from '../trust/evidence'
import { type EvidenceSources, forecastCheck } from '../trust/gather'
import { findOutlier } from '../trust/outlier'
import { groupRepeats } from '../trust/repeats'
import { evenPositions } from '../trust/sketch'
import { type BasisChoices, type Choice, chooseSurrogate, type Method } from './choose'
import { compress } from './compress'
import { CrossValidator, foldsOfRuns, foldsOfTimes, type ValidationData } from './cross-validate'
import { caseOfDataset, type DataCase, gridUpTo } from './fit-case'
import { outlierWarning, warningsOn } from './warnings'
import { trainingErrors } from './weighted-errors'

/** What `fitRom` is not to choose for itself. */
export interface FitOptions extends BasisChoices {
  /** The title of its report and live page. */
  readonly name?: string
  /** A surrogate. `interpolation` alone still leaves the interpolator to be chosen. */
  readonly method?: Part
  /** Forecast beyond the data, up to this time. */
  readonly end?: number
  /** Split the times into this many parts, each with modes of its own. */
  readonly windows?: number
  /** The share of the runs to hold back for a test, as `data.test`. @defaultValue 0 */
  readonly test?: number
  /** The `error.worst` within which an answer is `good`. @defaultValue 0.1 */
  readonly accuracy?: number
}

/** What a fit chose, and how well it did. Cross-validated figures are null if the data are too few. */
export interface FitSummary {
  readonly modes: number
  readonly method: PartSpec
  readonly basis: PartSpec
  readonly error: Pick<RunErrors, 'worst' | 'worstField' | 'variation'> & {
    /** This and the next two are of whole states, relative to them, in the norm of the weights. */
    readonly crossValidated: number | null
    readonly training: number
    readonly projection: number
    /** For each output that came with the runs: its cross-validated error, over how much it varies. */
    readonly outputs?: Readonly<Record<string, number>>
  }
  readonly baseline: Baseline | null
  readonly heldBack: CrossValidation['heldBack'] | null
  /** Each method at its best settings, from the best. */
  readonly candidates: readonly {
    readonly method: PartSpec
    readonly worst: number | null
    readonly crossValidated: number | null
  }[]
  readonly warnings: readonly string[]
}

/** A fitted model, with what is known of it. */
export interface FitResult {
  /** For `loadRom` and `encodeRom`. */
  readonly data: RomData
  readonly summary: FitSummary
  /** For `renderReport`. Without `test`, its runs are a few of those that were trained on. */
  readonly result: StudyResult
}

const RUNS_SHOWN = 3

/** Several points are interpolated, unless they are to be continued in time. */
async function methodsFor(
  registry: Registry,
  study: DataCase,
  { method, end }: FitOptions,
): Promise<{ methods: Method[]; evolves: boolean }> {
  const { cannotForecast } = method
    ? await registry.create(SURROGATE, method)
    : { cannotForecast: false }
  if (end !== undefined && cannotForecast)
    throw new InputError('Interpolation cannot forecast.', {
      path: ['end'],
      fix: 'Use dmd or operator-inference.',
    })
  if (method && method !== INTERPOLATION)
    return { methods: [() => registry.resolve(SURROGATE, method)], evolves: !cannotForecast }
  const inTime =
    !method && !study.grid.steady && (end !== undefined || groupRepeats(study.train).length === 1)
  if (inTime) return { methods: [...USUAL_FORECASTERS], evolves: true }
  return {
    methods: usualInterpolations(study.train.length).map((spec) => () => spec),
    evolves: false,
  }
}

async function validationData(
  registry: Registry,
  dataset: Dataset,
  study: DataCase,
  options: FitOptions,
): Promise<ValidationData> {
  const whole = await registry.create(MODEL, study.model)
  const { dataset: small, lost } = compress(registry.services, dataset, options.modes)
  const smallCase = await caseOfDataset(registry, small, { test: options.test })
  return {
    study: smallCase,
    model: await registry.create(MODEL, smallCase.model),
    runs: smallCase.data.train,
    spread: spreadOf(whole, study.data.train),
    weights: small.layout?.content.weights,
    lost,
  }
}

/** Left-out runs speak for new points, and left-out times for a forecast. */
async function evidenceOf(
  { entry, validated }: Choice,
  validator: CrossValidator,
  inTime: CrossValidator | undefined,
): Promise<EvidenceSources> {
  const folds = validator.heldBack === 'runs' ? validated?.folds : undefined
  const ahead = validator === inTime ? validated : await inTime?.validate(entry)
  const [fold] = inTime?.folds ?? []
  const forecast =
    ahead && forecastCheck(ahead.folds[0].checks, fold.test, fold.train[0].times.at(-1) as number)
  return { folds, forecast }
}

/** Runs the case with the first of these choices that all the data allow. */
async function runFirstAllowed(
  registry: Registry,
  study: DataCase,
  choices: readonly Choice[],
  settingOf: (choice: Choice) => Promise<StudySetting>,
): Promise<{ rank: number; data: RomData; result: StudyResult }> {
  const model = await registry.create(MODEL, study.model)
  const { train, test } = study.data
  const shown = test === train ? evenPositions(train.length, RUNS_SHOWN).map((k) => train[k]) : test
  let refusal: unknown
  for (const [rank, choice] of choices.entries()) {
    try {
      const roms = { model: await recipeOf(registry, study, model, choice.entry) }
      const trained: RomData[] = []
      const setting = {
        ...(await settingOf(choice)),
        onTrained: (data: RomData) => void trained.push(data),
      }
      const result = await studyRuns(registry, { ...study, roms }, { train, test: shown }, setting)
      return { rank, data: trained[0], result }
    } catch (error) {
      if (!InputError.is(error)) throw error
      refusal ??= error.with({ path: undefined })
    }
  }
  throw refusal
}

/**
 * Fits a model to snapshots alone. It builds their case, chooses by cross-validation what `options`
 * leave open, and runs the case as `runStudy` would. What was left out becomes the evidence for `trust`.
 *
 * @throws InputError if no method can be fitted.
 */
export async function fitRom(
  registry: Registry,
  dataset: Dataset,
  options: FitOptions = {},
): Promise<FitResult> {
  const { linalg, clock } = registry.services
  const { name, accuracy, test, end } = options
  const start = clock()
  const plain = await caseOfDataset(registry, dataset, { name, accuracy, test })
  const study =
    end === undefined ? plain : { ...plain, grid: gridUpTo(plain.grid, dataset.times, end) }
  const { methods, evolves } = await methodsFor(registry, study, options)
  const small = await validationData(registry, dataset, study, options)
  const overRuns = new CrossValidator(registry, small, foldsOfRuns(registry, small.runs), 'runs')
  const inTime = evolves
    ? new CrossValidator(registry, small, foldsOfTimes(small.runs), 'times')
    : undefined
  const validator = overRuns.folds.length > 0 || !inTime ? overRuns : inTime
  const choices = await chooseSurrogate(
    { registry, data: small, validator, given: options, evolves },
    methods,
  )
  const searchSeconds = clock() - start
  const { rank, data, result } = await runFirstAllowed(
    registry,
    study,
    choices,
    async (choice) => ({
      ...(await evidenceOf(choice, validator, inTime)),
      spread: small.spread,
      searchSeconds,
    }),
  )

  const { validated } = choices[rank]
  const { worst = null, worstField = null, variation = {} } = validated ?? {}
  const crossValidation = validated && {
    heldBack: validator.heldBack,
    worst,
    worstField,
    variation,
    baseline: await validator.baseline(),
  }
  const rom = await loadRom(registry, data, { oneThread: true })
  const seen = trainingErrors(linalg, rom, study.data.train, dataset.layout?.content.weights)
  rom.dispose()
  const outlier = findOutlier(registry.services, small.model.fields, small.spread, small.runs)
  const warnings = [
    ...(outlier ? [outlierWarning(outlier, dataset)] : []),
    ...warningsOn(crossValidation, validated?.outputs, accuracy ?? DEFAULT_ACCURACY),
    ...(result.summary.warnings ?? []),
  ]
  const summary: FitSummary = {
    modes: Math.max(...data.windows.map(({ basis }) => basis.modes.cols)),
    method: registry.resolve(SURROGATE, choices[rank].method),
    basis: data.case.rom.basis,
    error: {
      worst,
      worstField,
      variation,
      crossValidated: validated?.relative ?? null,
      ...seen,
      ...(dataset.outputs && { outputs: validated?.outputs ?? {} }),
    },
    baseline: crossValidation?.baseline ?? null,
    heldBack: crossValidation?.heldBack ?? null,
    candidates: choices.slice(rank).map((choice) => ({
      method: registry.resolve(SURROGATE, choice.method),
      worst: choice.validated?.worst ?? null,
      crossValidated: choice.validated?.relative ?? null,
    })),
    warnings,
  }
  return {
    data,
    summary,
    result: { ...result, summary: { ...result.summary, warnings }, crossValidation },
  }
}
