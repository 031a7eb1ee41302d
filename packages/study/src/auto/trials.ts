import {
  BASIS,
  describeFailure,
  InputError,
  type Model,
  type Registry,
  splitGrid,
} from '@subspan/core'
import { type RomInput, recipeOf } from '../case/entry-recipe'
import type { Case } from '../case/resolve'
import type { FieldSpread } from '../errors/spread'
import type { TrialSummary } from '../results/search'
import type { FullRun } from '../results/simulation'
import type { Prediction } from '../rom/prediction'
import type { RomRecipe } from '../rom/recipe'
import { loadRom, type ReducedModel } from '../rom/reduced-model'
import { CaseTrainer } from '../rom/train'
import { runWithin } from '../rom/windows'
import { type Check, checkPrediction } from '../trust/evidence'
import { type Candidate, entryOf, methodOf, settingsOf } from './candidate'
import { Failures } from './failures'
import { type Errors, type Goal, largestErrors, measureOf, scoreOf } from './goal'
import { CutOff, type Watchdog } from './watchdog'

/** What a search works with. The test points are not among it. */
export interface Setting {
  readonly registry: Registry
  readonly model: Model
  readonly study: Omit<Case, 'test'>
  readonly train: readonly FullRun[]
  readonly validation: readonly FullRun[]
  readonly spread: readonly FieldSpread[]
  readonly goal: Goal
  readonly family?: Candidate['kind']
  readonly watchdog: Watchdog
  /** Seconds of the budget to leave, for a search on more runs, unless some model reaches the goal. */
  readonly spare: number
}

export interface Trial {
  readonly candidate: Candidate
  readonly entry: RomInput
  readonly recipe: RomRecipe
  readonly summary: TrialSummary
  /** One for each run that it was checked on, and their largest errors: infinite unless it finished. */
  readonly checks: readonly Check[]
  readonly errors: Errors
  /** At most 1 if it reaches the goal. */
  readonly score: number
  /** Of one prediction: extrapolated if it diverged, infinite if it never ran. */
  readonly seconds: number
  /** Whether its checks cover every training run too. */
  readonly isReplayed?: boolean
}

/** Seconds, beyond which a candidate is cut off. */
export interface Limits {
  readonly training: number
  readonly prediction: number
  /** A model that answers more slowly has no chance, and is not validated further. */
  readonly useful: number
}

interface Outcome extends Pick<TrialSummary, 'status' | 'reason'> {
  readonly seconds: number
  readonly checks?: readonly Check[]
  /** The step at which it diverged. */
  readonly step?: number
}

const NEVER = Number.POSITIVE_INFINITY
const UNLIMITED: Limits = { training: NEVER, prediction: NEVER, useful: NEVER }
const TOO_SLOW: Outcome = { status: 'too slow', seconds: NEVER }
/** What a first run may take on top of its share. */
const COMPILE_SECONDS = 0.15
/** Short runs are repeated, for the JIT compiler to settle. */
const TIMING = { seconds: 0.02, runs: 100 }

function fastestTime(rom: ReducedModel, { parameters, seconds }: Prediction): number {
  let [fastest, spent] = [seconds, seconds]
  for (let runs = 1; runs < TIMING.runs && spent < TIMING.seconds; runs++) {
    const next = rom.predict(parameters).seconds
    fastest = Math.min(fastest, next)
    spent += next
  }
  return fastest
}

/** Trains and validates candidates, each once. */
export class Trials {
  private readonly known = new Map<string, Trial>()
  /** Training runs at which a replay did worse than at any validation run. Later trials are checked there too. */
  private readonly watched = new Set<FullRun>()
  private readonly failures = new Failures()

  constructor(private readonly setting: Setting) {}

  all(): Trial[] {
    return [...this.known.values()]
  }

  /** Undefined if the model does not allow it, its like has failed often, or time is up. */
  async run(candidate: Candidate, limits: Limits): Promise<Trial | undefined> {
    const { registry, model, study, validation, goal, watchdog } = this.setting
    if (watchdog.remaining() <= 0) return undefined
    const scale = { grid: study.grid, unknowns: model.size, target: measureOf(goal).target }
    const entry = entryOf(registry, candidate, scale)
    const recipe = await recipeOf(registry, study, model, entry).catch((error) => {
      if (!InputError.is(error)) throw error
    })
    if (!recipe) return undefined
    const earlier = this.known.get(JSON.stringify(recipe))
    if (earlier) return { ...earlier, candidate }
    if (this.failures.isNearCopy(candidate)) return undefined
    const outcome = await this.measure(recipe, [...this.watched, ...validation], limits)
    if (outcome.status === 'ok' || outcome.step !== undefined)
      this.failures.record(candidate, outcome.step)
    return this.keep({ candidate, entry, recipe }, outcome)
  }

  /** The same trial, with its errors at the training runs counted too. Undefined if time runs out. */
  async replay(trial: Trial): Promise<Trial | undefined> {
    const { train, goal } = this.setting
    if (trial.isReplayed) return trial
    const runs = [...new Set([...this.watched, ...train])]
    const outcome = await this.measure(trial.recipe, runs, UNLIMITED)
    if (outcome.status === 'cut off') return undefined
    const { checks = [] } = outcome
    const scores = checks.map((check) => scoreOf(goal, check))
    // The checks end before a run at which the model failed.
    const hardest = outcome.status === 'ok' ? scores.indexOf(Math.max(...scores)) : checks.length
    if (!(scores[hardest] <= trial.score)) this.watched.add(runs[hardest])
    const all = [...trial.checks, ...checks]
    return this.keep(
      { ...trial, isReplayed: true },
      { ...outcome, checks: all, seconds: trial.seconds },
    )
  }

  /** Lets the candidates that were cut off run again. */
  forgetCutOff(): void {
    for (const [key, { summary }] of this.known)
      if (summary.status === 'cut off') this.known.delete(key)
  }

  private keep(
    {
      candidate,
      entry,
      recipe,
      isReplayed,
    }: Pick<Trial, 'candidate' | 'entry' | 'recipe' | 'isReplayed'>,
    { status, reason, seconds, checks = [] }: Outcome,
  ): Trial {
    const { study, goal } = this.setting
    const finished = status === 'ok'
    const errors = finished ? largestErrors(checks) : { worst: NEVER, relative: NEVER }
    const summary = {
      method: methodOf(candidate),
      settings: settingsOf(candidate, entry, study.grid),
      status,
      error: finished ? errors[measureOf(goal).measure] : null,
      worst: finished ? errors.worst : null,
      seconds: finished ? seconds : null,
      ...(reason && { reason }),
    }
    const trial = {
      candidate,
      entry,
      recipe,
      summary,
      checks,
      errors,
      score: scoreOf(goal, errors),
      seconds,
      isReplayed,
    }
    this.known.set(JSON.stringify(recipe), trial)
    return trial
  }

  /** Decompositions are shared, so they do not count against the candidate that needs one first. */
  private async decompose({ basis, grid, windows }: RomRecipe): Promise<void> {
    const { registry, model, train } = this.setting
    const method = await registry.create(BASIS, basis)
    for (const part of splitGrid(grid, windows.count))
      method.train({ model, runs: train.map((run) => runWithin(run, part, windows.overlap)) })
  }

  private async measure(
    recipe: RomRecipe,
    runs: readonly FullRun[],
    limits: Limits,
  ): Promise<Outcome> {
    const { registry, study, train, spread, watchdog } = this.setting
    try {
      await watchdog.within(NEVER, () => this.decompose(recipe))
      const own = { ...study, test: [], roms: { recipe } }
      const trainer = new CaseTrainer(registry, own, train, { evidence: false, spread })
      const rom = await watchdog.within(limits.training, async () =>
        loadRom(registry, (await trainer.train('recipe')).data, { oneThread: true }),
      )
      return await this.validate(rom, runs, limits).finally(() => rom.dispose())
    } catch (error) {
      // No fault of one method, be it a bug in a plugin, ends the search.
      const status = error instanceof CutOff ? 'cut off' : 'failed'
      return {
        status,
        reason: error instanceof Error ? error.message : String(error),
        seconds: NEVER,
      }
    }
  }

  private async validate(
    rom: ReducedModel,
    runs: readonly FullRun[],
    limits: Limits,
  ): Promise<Outcome> {
    const limit = Math.min(limits.prediction, COMPILE_SECONDS + limits.useful)
    const checks: Check[] = []
    let seconds: number | undefined
    for (const full of runs) {
      const prediction = await this.setting.watchdog
        .within(limit, () => rom.predict(full.parameters))
        .catch((fault) => {
          if (!(fault instanceof CutOff && limit < limits.prediction)) throw fault
        })
      if (!prediction) return TOO_SLOW
      // A sampled model calls nothing that the watchdog sees.
      if (prediction.seconds > limits.prediction) throw new CutOff('One answer took too long.')
      const { failure } = prediction
      if (failure) {
        // A run that fails at once has timed little but its start.
        const share = Math.max(0.05, failure.step / rom.data.case.rom.grid.steps)
        seconds ??= fastestTime(rom, prediction) / share
        return {
          status: failure.status,
          reason: `It ${describeFailure(failure)}.`,
          step: failure.step,
          checks,
          seconds,
        }
      }
      seconds = Math.min(seconds ?? fastestTime(rom, prediction), prediction.seconds)
      if (seconds > limits.useful) return TOO_SLOW
      const check = checkPrediction(rom, prediction, full)
      if (check.failure)
        return { status: 'diverged', reason: `It ${check.failure}.`, step: NEVER, checks, seconds }
      checks.push(check)
    }
    return { status: 'ok', checks, seconds: seconds ?? NEVER }
  }
}
