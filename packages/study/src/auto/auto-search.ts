import { INTERPOLATOR } from '@subspan/core'
import { usualInterpolators } from '../case/defaults'
import { pointsOf, variedParameters } from '../case/varied'
import { baselineMisses } from '../errors/baseline'
import { bothErrors } from '../errors/variation'
import { throwIfAborted } from '../simulation/abort'
import { percent } from '../simulation/describe'
import { sketchRuns } from '../trust/sketch'
import type { Candidate } from './candidate'
import { catalogueOf } from './catalogue'
import { canGrow, type Design, type DesignSetting, grow, widenValidation } from './design'
import { type Errors, type Goal, largestErrors, scoreOf } from './goal'
import { type Findings, search } from './search'
import { Survey } from './survey'
import { trialRegistry } from './trial-registry'
import type { Setting } from './trials'
import { Watchdog } from './watchdog'

export interface AutoSetting extends DesignSetting {
  readonly goal: Goal
  readonly family?: Candidate['kind']
  /** Seconds on the registry's clock, beside the full runs. */
  readonly budget: number
  readonly signal?: AbortSignal
}

export interface Outcome {
  readonly design: Design
  readonly findings: Findings
  /** The full runs, and the seconds beside them. */
  readonly made: number
  readonly seconds: number
}

/** The score that interpolation, or else the best fit, should reach before a search is worth its time. */
const PROMISING = { interpolation: 0.9, bestFit: 0.4 }
/** At best, the error of interpolation falls as this power of the spacing of the runs. */
const BEST_ORDER = 4
/** Runs still help if so many batches leave at most this share of the error. */
const HELP = { batches: 3, share: 0.9 }
/** Shares of the budget: for placing runs; of what is left, for a search that may be repeated; the least for that. */
const SHARES = { growth: 0.4, search: 0.6, repeat: 0.4 }

/** Adds runs while they help, searches, and does both again while the goal is missed. */
export class AutoSearch {
  private readonly start: number
  private simulating = 0
  private readonly setting: AutoSetting

  constructor(given: AutoSetting) {
    const { clock } = given.registry.services
    const { runAt } = given
    this.start = clock()
    const unbudgeted: typeof runAt =
      runAt &&
      (async (points) => {
        const before = clock()
        const runs = await runAt(points)
        this.simulating += clock() - before
        return runs
      })
    this.setting = { ...given, runAt: unbudgeted }
  }

  async run(first: Design): Promise<Outcome> {
    const { setting } = this
    let design = first
    let best: Pick<Outcome, 'design' | 'findings'> | undefined
    for (let strictness = 1; ; strictness /= 2) {
      const grown = await this.growWhileItHelps(design, strictness)
      design = grown.design
      const left = setting.budget - this.spent()
      const mayRepeat =
        grown.isPromising && canGrow(setting, design) && left > SHARES.repeat * setting.budget
      const findings = await this.within(
        design,
        left,
        search,
        mayRepeat ? (1 - SHARES.search) * left : 0,
      )
      const [score, before] = [findings, best?.findings].map(
        (each) => each?.chosen?.score ?? Infinity,
      )
      if (!best || score < before) best = { design, findings }
      if (!mayRepeat || score <= 1) return { ...best, made: design.made, seconds: this.spent() }
      design = await grow(setting, design)
    }
  }

  private spent(): number {
    return this.setting.registry.services.clock() - this.start - this.simulating
  }

  /** Works with the registry that candidates see. */
  private async within<T>(
    { train, validation, spread }: Design,
    budget: number,
    work: (setting: Setting, onTrial: () => void) => Promise<T>,
    spare = 0,
  ): Promise<T> {
    const { registry: base, goal, family, signal } = this.setting
    const study = { ...this.setting.study, train: pointsOf(train) }
    const watchdog = new Watchdog(base.services.clock, budget)
    const { registry, model, dispose } = await trialRegistry(base, study.model, watchdog)
    const bar = base.services.progress.start('Searching')
    const onTrial = (): void => {
      signal?.throwIfAborted()
      bar.update(Math.min(1, 1 - watchdog.remaining() / budget))
    }
    try {
      return await work(
        { registry, model, study, train, validation, spread, goal, family, watchdog, spare },
        onTrial,
      )
    } finally {
      bar.finish()
      dispose()
    }
  }

  /** The errors of the best plain interpolator, if the runs that are left could bring them within the goal. */
  private async interpolationOutlook({
    train,
    validation,
    spread,
  }: Design): Promise<Errors | undefined> {
    const { registry, model, goal, family, most = 0 } = this.setting
    if (family === 'projection' || registry.providers(INTERPOLATOR).length === 0) return undefined
    const all: Errors[] = []
    const sketches = sketchRuns(model.fields, spread, train, registry.services.random(0))
    for (const interpolator of usualInterpolators(train.length)) {
      const misses = await baselineMisses(registry, model.fields, train, validation, {
        interpolators: [interpolator],
        sketches,
      })
      all.push(largestErrors(misses.map((each) => bothErrors(spread, each))))
    }
    const errors = all.reduce((a, b) => (scoreOf(goal, b) < scoreOf(goal, a) ? b : a))
    const spacing = (train.length / most) ** (1 / variedParameters(pointsOf(train)).length)
    const isWithinReach = scoreOf(goal, errors) * spacing ** BEST_ORDER <= 1
    return isWithinReach || family === 'surrogate' ? errors : undefined
  }

  /** Judges the runs without training a model: by interpolation while that may do, and else by the best fit. */
  private async growWhileItHelps(
    first: Design,
    strictness: number,
  ): Promise<{ design: Design; isPromising: boolean }> {
    const { registry, goal, budget, signal } = this.setting
    const history = { interpolation: [] as number[], bestFit: [] as number[] }
    let design = first
    let isWide = false
    while (canGrow(this.setting, design) && this.spent() < SHARES.growth * budget) {
      const interpolated = await this.interpolationOutlook(design)
      const errors = interpolated ?? (await this.within(design, Infinity, bestFitErrors))
      const measure = interpolated ? 'interpolation' : 'bestFit'
      const score = scoreOf(goal, errors)
      if (score <= strictness * PROMISING[measure]) {
        if (interpolated || isWide) return { design, isPromising: true }
        design = await widenValidation(this.setting, design)
        isWide = true
        continue
      }
      history[measure].push(score)
      if (hasStalled(history[measure])) break
      registry.services.logger.note(
        `On ${design.train.length} training runs, ${interpolated ? 'interpolation' : 'the best fit'} is ${percent(errors.worst)} off; adding runs where the error is largest.`,
      )
      await throwIfAborted(signal)
      design = await grow(this.setting, design)
      isWide = false
    }
    return { design, isPromising: false }
  }
}

function hasStalled(scores: readonly number[]): boolean {
  const [earlier, recent] = [scores.slice(0, -HELP.batches), scores.slice(-HELP.batches)]
  return Math.min(...recent) > HELP.share * Math.min(...earlier)
}

async function bestFitErrors(setting: Setting): Promise<Errors> {
  const [basis] = (await catalogueOf(setting.registry, setting.model)).bases
  const survey = new Survey(setting)
  return (await survey.fit(basis, survey.windowCounts.at(-1) ?? 1, 0)).errors
}
