import {
  describeFailure,
  GEOMETRY,
  GRIDDED_FIELD,
  InputError,
  type Logger,
  MISSING_ENTRIES,
  MODEL,
  type Registry,
} from '@subspan/core'
import type { Case } from './case/resolve'
import { pointsOf } from './case/varied'
import { baselineMisses, baselineOf } from './errors/baseline'
import { type FieldSpread, spreadOf } from './errors/spread'
import { shortcomings, subjectOf } from './results/shortcomings'
import type { FullRun } from './results/simulation'
import type { RomResult, StudyResult, StudySummary } from './results/study'
import { unknownsOf } from './results/unknowns'
import { assess, excerptOfFull, TESTS_SHOWN } from './rom/assess'
import type { RomData } from './rom/data'
import { CaseTrainer, type TrainerOptions } from './rom/train'
import type { TrainedRom } from './rom/train-model'
import { secondsOf } from './runs/maker'
import { sourceOf } from './runs/source'
import { throwIfAborted } from './simulation/abort'
import type { CaseRuns } from './simulation/case-runs'
import { describeParameters } from './simulation/describe'
import { DEFAULT_ACCURACY } from './trust/evidence'
import type { EvidenceSources } from './trust/gather'
import { knownFaults } from './trust/verdict'

/** How `runStudy` runs the full model, and where its reduced models go. */
export interface StudyOptions extends TrainerOptions {
  /** Gets each reduced model as soon as it is ready. */
  readonly onTrained?: (data: RomData) => void | Promise<void>
}

/** What the caller of a study has at hand already. */
export interface StudySetting extends StudyOptions, Omit<EvidenceSources, 'tests'> {
  readonly spread?: readonly FieldSpread[]
  /** Seconds that went into choosing the models, which count as offline. */
  readonly searchSeconds?: number
  readonly failed?: StudySummary['failedRuns']
}

type Untrained = NonNullable<StudySummary['untrained']>

/** Trains every reduced model in turn. One that the data do not allow does not stop the others. */
async function trainEach(
  registry: Registry,
  study: Case,
  runs: CaseRuns<FullRun>,
  options: StudySetting,
  test: (rom: TrainedRom) => void | Promise<void>,
): Promise<Untrained> {
  const { logger, progress } = registry.services
  const trainer = new CaseTrainer(registry, study, runs.train, { ...options, tests: runs.test })
  const names = Object.keys(study.roms)
  const untrained: { rom: string; reason: string }[] = []
  for (const name of names) {
    await throwIfAborted(options.signal)
    const bar = progress.start(`Reduced model ${name}`)
    let trained: TrainedRom
    try {
      trained = await trainer.train(name)
      await test(trained)
    } catch (error) {
      if (!InputError.is(error)) throw error
      if (untrained.push({ rom: name, reason: error.message }) === names.length)
        throw error.with({ path: ['roms', name] })
      logger.warn(`The reduced model ${name} could not be trained. ${error.message}`)
      continue
    } finally {
      bar.finish()
    }
    // A failure to save it is not the model's, and stops the study.
    await options.onTrained?.(trained.data)
  }
  return untrained
}

function faultsOf({ name, evidence }: RomData): string[] {
  return evidence ? knownFaults(evidence, subjectOf(name)) : []
}

function requireRoms(study: Case): void {
  if (Object.keys(study.roms).length > 0) return
  throw new InputError('The case has no reduced models.', {
    path: ['roms'],
    fix: 'Add one, as in "roms: { lspg: { projection: lspg } }".',
  })
}

/** Simulates the training points and trains every reduced model. Returns those that could not be. */
export async function trainStudy(
  registry: Registry,
  study: Case,
  options: StudyOptions,
): Promise<Untrained> {
  requireRoms(study)
  const { logger } = registry.services
  const source = sourceOf(registry, study, options)
  const runs = await source.caseRuns(false)
  return trainEach(registry, runs.study, runs, { ...options, runAt: source.runAt }, ({ data }) => {
    for (const fault of faultsOf(data)) logger.warn(fault)
  })
}

/**
 * Simulates a case, trains every reduced model, and tests each against the full model.
 *
 * @throws FullModelError if a run of the full model does not finish.
 */
export async function runStudy(
  registry: Registry,
  study: Case,
  options: StudyOptions = {},
): Promise<StudyResult> {
  requireRoms(study)
  const source = sourceOf(registry, study, options)
  const runs = await source.caseRuns(true)
  return studyRuns(registry, runs.study, runs, {
    ...options,
    runAt: source.runAt,
    failed: source.failed,
  })
}

function warnOfFailures(logger: Logger, roms: readonly RomResult[]): void {
  for (const { name, runs } of roms) {
    for (const { parameters, failure } of runs.map(({ summary }) => summary)) {
      const point = describeParameters(parameters)
      if (failure)
        logger.warn(
          `The reduced model ${name}${point && ` at ${point}`} ${describeFailure(failure)}.`,
        )
    }
    const limited = runs.reduce((sum, { summary }) => sum + (summary.limited ?? 0), 0)
    if (limited > 0)
      logger.warn(`A limiter changed ${limited} of the states that ${name} evaluated.`)
  }
}

/** What the tests show of a model or, if they found it sound, what its other checks do. */
function warningsOn({ runs }: RomResult, data: RomData, accuracy: number): string[] {
  const summaries = runs.map(({ summary }) => summary)
  const isSound = summaries.every(({ error }) => error.worst !== null && error.worst <= accuracy)
  return [...(isSound ? faultsOf(data) : []), ...shortcomings(summaries, accuracy)]
}

/** `runStudy`, from the full model's runs on. */
export async function studyRuns(
  registry: Registry,
  study: Case,
  { train, test }: CaseRuns<FullRun>,
  options: StudySetting,
): Promise<StudyResult> {
  const { linalg, logger } = registry.services
  const model = await registry.create(MODEL, study.model)
  const geometry = GEOMETRY.of(model)?.()
  model.dispose?.()
  const spread = options.spread ?? spreadOf(model, train)
  const misses = await baselineMisses(registry, model.fields, train, test)
  const tests = test.map((full, k) => ({ full, baseline: baselineOf(spread, misses[k]) }))
  const before = secondsOf(train) + (options.searchSeconds ?? 0)
  const roms: RomResult[] = []
  const warnings: string[] = []
  const untrained = await trainEach(
    registry,
    study,
    { train, test },
    { ...options, spread },
    async (trained) => {
      const spent = { offline: before + trained.seconds, evidence: trained.evidenceSeconds ?? 0 }
      const result = await assess(registry, trained, tests, spent)
      roms.push(result)
      warnings.push(...warningsOn(result, trained.data, study.accuracy ?? DEFAULT_ACCURACY))
    },
  )
  warnOfFailures(logger, roms)
  const { name, description, integrator, grid } = study
  return {
    name,
    ...(description && { description }),
    model: study.solver?.spec ?? study.model,
    integrator,
    grid,
    train: pointsOf(train),
    fields: model.fields,
    vectors: model.vectors,
    geometry,
    mesh: GRIDDED_FIELD.of(model),
    missing: MISSING_ENTRIES.of(model),
    tests: test.map((full, i) => ({
      parameters: full.parameters,
      solution: i < TESTS_SHOWN ? excerptOfFull(model, full) : undefined,
    })),
    roms,
    summary: {
      formatVersion: 1,
      backend: linalg.name,
      unknowns: unknownsOf(model),
      runs: roms.flatMap((rom) => rom.runs.map(({ summary }) => summary)),
      ...(options.failed?.length && { failedRuns: [...options.failed] }),
      ...(untrained.length > 0 && { untrained }),
      ...(warnings.length > 0 && { warnings }),
    },
  }
}
