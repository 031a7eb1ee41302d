import { InputError, MODEL, type ParameterValues, type Registry } from '@subspan/core'
import type { RomInput } from '../case/entry-recipe'
import type { Case } from '../case/resolve'
import { pointsOf } from '../case/varied'
import type { SearchSummary } from '../results/search'
import type { FullRun } from '../results/simulation'
import type { StudyResult } from '../results/study'
import type { RomData } from '../rom/data'
import { type StudyOptions, type StudySetting, studyRuns } from '../run-study'
import { pointKey } from '../runs/maker'
import { sourceOf } from '../runs/source'
import type { CaseRuns } from '../simulation/case-runs'
import { percent } from '../simulation/describe'
import { checkOf } from '../trust/evidence'
import { withServices } from '../with-services'
import { AutoSearch, type Outcome } from './auto-search'
import { initialDesign, withinRuns } from './design'
import { type Errors, type Goal, goalOf, largestErrors, measureOf, meets } from './goal'
import type { Trial } from './trials'
import { adviceOn, frontOf } from './verdict'

/** What `autoStudy` is to reach, and with how much. */
export interface AutoOptions extends StudyOptions {
  /** The largest `error.worst` that is acceptable. @defaultValue the case's; else 0.03, if there is no `tolerance` */
  readonly accuracy?: number
  /** The largest `error.relative` that is acceptable. */
  readonly tolerance?: number
  /**
   * The most full runs for training and validation together.
   *
   * @defaultValue 40, or twice the training points if that is more. Under `tolerance` alone, none are added.
   */
  readonly runs?: number
  /** Searches these methods alone. */
  readonly family?: 'projection' | 'surrogate'
  /** Seconds on the registry's clock, beside the full runs. @defaultValue 300 */
  readonly budget?: number
}

/** The record of a search, and the model that it chose. */
export interface AutoResult {
  readonly search: SearchSummary
  /** Absent if no candidate finished. */
  readonly model?: {
    /** Under `roms` of the same case, with the `parameters` below, it rebuilds the model. */
    readonly entry: RomInput
    /** The keys of the case's `parameters` that the search has set. */
    readonly parameters: {
      readonly train?: readonly ParameterValues[]
      readonly validation?: readonly ParameterValues[]
    }
    /** The model, named "model", at the case's test points. */
    readonly result: StudyResult
  }
}

const USUAL_RUNS = 40
/** The share of the budget that is left for training and testing the chosen model. */
const RESERVE = 0.1

function checkRequest({ greedy }: Case, { budget, runs, family }: AutoOptions): void {
  if (budget !== undefined && !(budget > 0))
    throw new InputError(`${budget} is no budget.`, { fix: 'Give some seconds.' })
  if (runs !== undefined && !(Number.isInteger(runs) && runs > 0))
    throw new InputError(`${runs} is no number of runs.`, { fix: 'Give a whole number above 0.' })
  if (family !== undefined && family !== 'projection' && family !== 'surrogate')
    throw new InputError(`There is no family "${family}".`, {
      fix: 'Give projection or surrogate.',
    })
  if (greedy)
    throw new InputError(
      'Greedy training needs a reduced model, which the search has yet to find.',
      {
        path: ['parameters', 'greedy'],
        fix: 'Remove this key.',
      },
    )
}

function mostRuns({ train, range }: Case, goal: Goal, given?: number): number | undefined {
  if (given !== undefined || !(goal.accuracy || range)) return given
  return Math.max(USUAL_RUNS, 2 * train.length)
}

/** Trained afresh, with nothing shared, so that it is the model that its entry rebuilds. */
async function buildChosen(
  registry: Registry,
  study: Case,
  own: CaseRuns<FullRun>,
  { design, seconds }: Outcome,
  chosen: Trial,
  setting: StudySetting,
): Promise<{ result: StudyResult; checks: Errors[]; validation: ParameterValues[] }> {
  // A solver's runs are too dear to serve as evidence alone.
  const takesAll = design.isHeldBack || study.solver !== undefined
  const grown = takesAll ? [...design.train, ...design.validation] : design.train
  const train = design.isHeldBack ? own.train : grown
  const validation = takesAll ? [] : pointsOf(design.validation)
  const seen = pointsOf(design.train)
  const trained = new Set(seen.map(pointKey))
  const leftOut = chosen.checks.filter(({ parameters }) => !trained.has(pointKey(parameters)))
  const checks: Errors[] = []
  const onTrained = (data: RomData): void | Promise<void> => {
    checks.push(...(data.evidence?.tests ?? []), ...(data.evidence?.replays ?? []))
    return setting.onTrained?.(data)
  }
  // The user chose none of its sizes, so what training says of them is no warning.
  const note = (message: string): void => registry.services.logger.note(message)
  const result = await studyRuns(
    withServices(registry, { logger: { note, warn: note } }),
    { ...study, train: pointsOf(train), validation, roms: { model: chosen.recipe } },
    { train, test: own.test },
    {
      ...setting,
      onTrained,
      spread: design.spread,
      searchSeconds: seconds,
      folds: takesAll ? [{ seen, checks: leftOut }] : [],
    },
  )
  checks.push(...result.summary.runs.map((run) => checkOf(run, run.error)))
  return { result, checks, validation }
}

function adviceFor(
  study: Case,
  goal: Goal,
  { findings }: Outcome,
  checks: readonly Errors[],
): string[] {
  const { chosen } = findings
  const moreRuns = study.data
    ? 'More runs may help.'
    : `Add training points${goal.accuracy ? ' or allow more runs' : ''}, or narrow their range.`
  if (!chosen) return adviceOn(findings, goal, moreRuns)
  const { worst, relative } = largestErrors([chosen.errors, ...checks])
  const reached = Number.isFinite(worst)
    ? `The best model found has errors of up to ${percent(worst)} in its worst field, and ${percent(relative)} of the whole state.`
    : 'The best model found does not finish at every point.'
  if (!meets(goal, chosen.errors)) return [...adviceOn(findings, goal, moreRuns), reached]
  return [
    'The model meets the goal at the validation points, but not at a test or training point. Add training points near that one, or ask for a smaller error.',
    reached,
  ]
}

/**
 * Searches the registered methods for the fastest reduced model that meets an accuracy at
 * validation points inside the training range, adding full runs where they help. The case's `roms`
 * are ignored, and its test points serve only to judge the chosen model.
 */
export async function autoStudy(
  registry: Registry,
  given: Case,
  options: AutoOptions = {},
): Promise<AutoResult> {
  checkRequest(given, options)
  const { family, signal, budget = 300 } = options
  const goal = goalOf(options, given.accuracy)
  const most = mostRuns(given, goal, options.runs)
  const planned = { ...withinRuns(registry, given, most), accuracy: goal.accuracy }
  const source = sourceOf(registry, planned, options, most && most + planned.test.length)
  const { runAt, failed } = source
  const { study, ...own } = await source.caseRuns(true)
  const model = await registry.create(MODEL, study.model)
  // Its fields are all that is read.
  model.dispose?.()
  const setting = {
    registry,
    study,
    model,
    runAt,
    most,
    goal,
    family,
    signal,
    budget: (1 - RESERVE) * budget,
  }
  const first = await initialDesign(setting, own.train, planned.train.length - own.train.length)
  const outcome = await new AutoSearch(setting).run(first)

  const { design, findings } = outcome
  const { chosen, trials, outOfTime } = findings
  const built =
    chosen &&
    (await buildChosen(registry, study, own, outcome, chosen, { ...options, runAt, failed }))
  const judged = goal.accuracy
    ? built?.checks
    : built?.result.summary.runs.map((run) => checkOf(run, run.error))
  const met =
    chosen !== undefined &&
    [chosen.errors, ...(judged ?? [])].every((errors) => meets(goal, errors))
  const { measure, bound, target } = measureOf(goal)
  const search: SearchSummary = {
    ...goal,
    tolerance: goal.tolerance ?? bound,
    measure,
    target,
    met,
    runs: outcome.made,
    validation: pointsOf(design.validation),
    ...(chosen && { chosen: chosen.summary }),
    front: frontOf(trials, chosen).map(({ summary }) => summary),
    trials: trials.map(({ summary }) => summary),
    seconds: outcome.seconds,
    outOfTime,
    advice: met ? [] : adviceFor(study, goal, outcome, built?.checks ?? []),
  }
  if (!chosen || !built) return { search }
  const { result, validation } = built
  const isPlaced = study.range || result.train.length > study.train.length
  const parameters = study.data ? {} : { ...(isPlaced && { train: result.train }), validation }
  return { search, model: { entry: chosen.entry, parameters, result } }
}
