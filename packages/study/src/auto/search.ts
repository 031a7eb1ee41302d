import type { PartSpec } from '@subspan/core'
import { INTERPOLATION, usualInterpolations } from '../case/defaults'
import { type Candidate, modesBeside } from './candidate'
import { type Catalogue, catalogueOf, type Family } from './catalogue'
import { type Fit, Survey } from './survey'
import { type Setting, type Trial, Trials } from './trials'
import { repair, speedUp, type Tuning } from './tune'
import { choose, least } from './verdict'

export interface Findings {
  readonly trials: readonly Trial[]
  /** Absent if no candidate finished. */
  readonly chosen?: Trial
  /** The basis that the search started from. */
  readonly fit: Fit
  readonly outOfTime: boolean
}

type Start = Fit & { readonly windows: number }

/** More windows are tried at the start only while a projection needs more modes than this. */
const FEW_MODES = 12
/** Modes cost a surrogate next to nothing, so its basis takes only this share of the goal. */
const SURROGATE_SHARE = 0.2
const FIRST_SAMPLING = 2
/** A method that is this many times slower than the leader, before either is tuned, is dropped. */
const HOPELESS = 4
/** Each round gives the candidates that were cut off this many times longer to train. */
const PATIENCE = 5
/** At these speed-ups no projection is tried after a surrogate, and no further round is started. */
const AMPLE_SPEEDUP = { surrogate: 20, projection: 200 }
/** The shares of the time that are kept for tuning, and for replaying the leaders. */
const KEPT = { tuning: 0.4, replays: 0.1 }
/** How often a model is repaired for what its replay shows. */
const MOST_REPLAYS = 3

/**
 * Surrogates come first, and are ranked by error alone, so that their choice owes nothing to a
 * timing. If none serves, every projection is tried once. Then, from the fastest, each is brought
 * within the goal and made as fast as it can be.
 */
class Search {
  private readonly survey: Survey
  private readonly trials: Trials
  private readonly fullSeconds: number
  private readonly keptForReplays: number
  /** What one candidate may take to train. */
  private training: number
  /** The least time of a model that reached the goal, before it was tuned. */
  private pace = Number.POSITIVE_INFINITY
  /** Of the step at which each method is first tried. */
  private coarseness = 0

  constructor(
    private readonly setting: Setting,
    private readonly catalogue: Catalogue,
    private readonly onTrial: () => void,
  ) {
    const budget = setting.watchdog.remaining()
    this.survey = new Survey(setting)
    this.trials = new Trials(setting)
    this.fullSeconds = Math.min(
      ...[...setting.train, ...setting.validation].map(({ seconds }) => seconds),
    )
    this.keptForReplays = KEPT.replays * budget
    // At first a small share of the budget, and more for a heavy model.
    this.training = Math.max(0.5, budget / 100, Math.min(this.fullSeconds / 2, budget / 30))
  }

  async find(): Promise<Findings> {
    const roomy = await this.startingBasis(SURROGATE_SHARE, ({ score }) => score > SURROGATE_SHARE)
    const surrogate = await this.bestSurrogate(roomy)
    const isEnough = surrogate && this.isAmple(surrogate, AMPLE_SPEEDUP.surrogate)
    if (!isEnough && this.familiesOf('projection').length > 0) {
      if (surrogate && surrogate.score <= 1) this.pace = surrogate.seconds
      await this.searchProjections(
        await this.startingBasis(undefined, ({ modes }) => modes > FEW_MODES),
      )
    }
    const outOfTime = this.isOver()
    const chosen = isEnough ? surrogate : await this.confirmedChoice(surrogate)
    if (chosen) await this.traceFront(chosen.candidate)
    return { trials: this.trials.all(), chosen, fit: roomy, outOfTime }
  }

  private remaining(): number {
    const { watchdog, spare } = this.setting
    return watchdog.remaining() - this.keptForReplays - (Number.isFinite(this.pace) ? 0 : spare)
  }

  private isOver(): boolean {
    return this.remaining() <= 0
  }

  private isHopeless({ seconds }: Trial): boolean {
    return seconds > HOPELESS * this.pace || this.isOver()
  }

  /** Runs from files have no time to beat. */
  private isAmple({ score, seconds }: Trial, speedup: number): boolean {
    return score <= 1 && (this.fullSeconds === 0 || speedup * seconds <= this.fullSeconds)
  }

  private familiesOf(kind: Family['kind']): Family[] {
    return this.catalogue.families.filter((family) => family.kind === kind)
  }

  private async run(
    candidate: Candidate,
    { patience = 1, useful = 3 * HOPELESS * this.pace } = {},
  ): Promise<Trial | undefined> {
    if (this.isOver()) return undefined
    const prediction = Math.max(this.training / 2, 2 * this.fullSeconds)
    const trial = await this.trials.run(candidate, {
      training: patience * this.training,
      prediction,
      useful,
    })
    this.onTrial()
    return trial
  }

  private tuning(patience: number): Tuning {
    const { catalogue, survey, setting } = this
    return {
      registry: setting.registry,
      catalogue,
      survey,
      grid: setting.study.grid,
      run: (candidate) => this.run(candidate, { patience }),
      isOver: () => this.isOver(),
    }
  }

  /** From the fewest windows, takes more while they are wanted and they help. */
  private async startingBasis(
    share: number | undefined,
    wantsMore: (fit: Fit) => boolean,
  ): Promise<Start> {
    const [basis] = this.catalogue.bases
    const [fewest, ...others] = this.survey.windowCounts
    let best = { ...(await this.survey.fit(basis, fewest, share)), windows: fewest }
    for (const windows of others) {
      if (!wantsMore(best) || this.isOver()) break
      const fit = await this.survey.fit(basis, windows, share)
      const isSmaller = fit.modes <= 0.8 * best.modes && fit.score <= Math.max(1, 1.2 * best.score)
      if (!isSmaller && fit.score > 0.8 * best.score) break
      best = { ...fit, windows }
    }
    return best
  }

  private candidateOf(family: Family, { modes, windows }: Start, coarseness: number): Candidate {
    return {
      ...family,
      basis: this.catalogue.bases[0],
      modes,
      windows,
      sampling: FIRST_SAMPLING,
      coarseness,
    }
  }

  /** The first that reaches the goal, in the order registered; failing that, the most accurate. */
  private async bestSurrogate(start: Start): Promise<Trial | undefined> {
    const leaders: Trial[] = []
    for (const family of this.familiesOf('surrogate')) {
      const methods: PartSpec[] =
        family.method.use === INTERPOLATION
          ? usualInterpolations(this.setting.train.length)
          : [family.method]
      const tried: Trial[] = []
      for (const method of methods) {
        // A surrogate answers at the times of its data.
        const trial = await this.runAllowed(
          this.candidateOf({ ...family, method }, start, 0),
          PATIENCE,
        )
        if (trial && Number.isFinite(trial.seconds)) tried.push(trial)
      }
      const first = mostAccurate(tried)
      // No change of basis mends a surrogate that is far worse than the best fit.
      const isLost = ({ score }: Trial): boolean =>
        score > HOPELESS * Math.max(1, start.score) || this.isOver()
      if (first) leaders.push(await repair(first, this.tuning(PATIENCE), isLost))
      if (leaders.some(({ score }) => score <= 1)) break
    }
    return mostAccurate(leaders)
  }

  /** A method that refuses the integrator or the windows may take others. */
  private async runAllowed(first: Candidate, patience = 1): Promise<Trial | undefined> {
    const { survey, catalogue } = this
    const changes = [
      async () => ({}),
      async () => ({ integrator: catalogue.explicitIntegrators.at(-1) }),
      async () =>
        survey.windowCounts[0] > 1
          ? {}
          : { windows: 1, modes: (await survey.fit(first.basis, 1)).modes },
    ]
    for (const change of changes) {
      if (this.isOver()) break
      const trial = await this.run({ ...first, ...(await change()) }, { patience })
      if (trial && trial.summary.status !== 'failed') return trial
    }
    return undefined
  }

  /** At the long step first, which is cheap; at the case's own if that may be why it is far off. */
  private async probe(first: Candidate): Promise<Trial | undefined> {
    const coarse = await this.runAllowed(first)
    if (coarse && (coarse.score <= 2 || this.isHopeless(coarse))) return coarse
    if (coarse?.seconds === Number.POSITIVE_INFINITY) return undefined
    const fine = await this.runAllowed({ ...first, coarseness: 0 })
    // A step that is too long for one method is so for the next.
    if (coarse && fine && !Number.isFinite(coarse.score) && Number.isFinite(fine.score))
      this.coarseness = Math.max(0, first.coarseness - 4)
    const gains =
      fine && coarse && (fine.score < 0.8 * coarse.score || !Number.isFinite(coarse.score))
    return gains || !coarse ? fine : coarse
  }

  /** Repairs a model at the validation runs, and again for what a replay of the training runs shows. */
  private async repairEverywhere(first: Trial, tuning: Tuning): Promise<Trial> {
    let trial = first
    for (let replays = 0; replays < MOST_REPLAYS; replays++) {
      trial = await repair(trial, tuning, (each) => this.isHopeless(each))
      if (trial.score > 1 || this.isHopeless(trial)) break
      trial = (await this.trials.replay(trial)) ?? trial
      if (trial.score <= 1) break
    }
    return trial
  }

  private async tune(probes: readonly Trial[]): Promise<void> {
    // One that is far off will need to grow.
    const promise = ({ seconds, score }: Trial): number =>
      seconds * Math.min(HOPELESS, Math.max(1, score))
    for (const trial of probes.toSorted((a, b) => promise(a) - promise(b))) {
      // A method that would take the lead is worth longer training.
      const tuning = this.tuning(trial.seconds <= this.pace ? PATIENCE : 1)
      const repaired = await this.repairEverywhere(trial, tuning)
      if (repaired.score > 1 || this.isHopeless(repaired)) continue
      this.pace = Math.min(this.pace, repaired.seconds)
      await speedUp(repaired, tuning)
    }
  }

  private async round(start: Start): Promise<void> {
    const keptForTuning = KEPT.tuning * this.remaining()
    const probes: Trial[] = []
    for (const family of this.familiesOf('projection')) {
      if (this.remaining() < keptForTuning) await this.tune(probes.splice(0))
      const trial = await this.probe(this.candidateOf(family, start, this.coarseness))
      if (trial && trial.score <= 1) this.pace = Math.min(this.pace, trial.seconds)
      if (trial && Number.isFinite(trial.seconds)) probes.push(trial)
    }
    await this.tune(probes)
  }

  private deservesAnotherRound(): boolean {
    const all = this.trials.all()
    const isMet = all.some(({ score }) => score <= 1)
    return (
      all.some(({ summary }) => summary.status === 'cut off') &&
      !all.some((trial) => this.isAmple(trial, AMPLE_SPEEDUP.projection)) &&
      this.remaining() > (isMet ? PATIENCE : 1) * PATIENCE * this.training
    )
  }

  private async searchProjections(start: Start): Promise<void> {
    this.coarseness = this.survey.coarseness(start.windows)
    await this.round(start)
    while (this.deservesAnotherRound()) {
      this.training *= PATIENCE
      this.trials.forgetCutOff()
      await this.round(start)
    }
  }

  /** The best trial that also holds at the training runs, where a projection may yet diverge. */
  private async confirmedChoice(surrogate?: Trial): Promise<Trial | undefined> {
    const { goal } = this.setting
    const isConfirmed = (trial: Trial): boolean => trial === surrogate || trial.isReplayed === true
    for (;;) {
      const projections = this.trials
        .all()
        .filter(({ candidate }) => candidate.kind === 'projection')
      const rivals = surrogate ? [surrogate, ...projections] : projections
      const chosen = choose(rivals, goal)
      if (!chosen || isConfirmed(chosen)) return chosen
      if (await this.trials.replay(chosen)) continue
      const confirmed = choose(rivals.filter(isConfirmed), goal)
      return confirmed && confirmed.score <= Math.max(1, 2 * chosen.score) ? confirmed : chosen
    }
  }

  /** Shows what a looser or tighter goal would cost, with the chosen method. */
  private async traceFront(chosen: Candidate): Promise<void> {
    for (const places of [-4, -2, 2, 4]) {
      const modes = modesBeside(chosen.modes, places)
      if (modes) await this.run({ ...chosen, modes }, { useful: Number.POSITIVE_INFINITY })
    }
  }
}

function mostAccurate(trials: readonly Trial[]): Trial | undefined {
  return least(trials, ({ score }) => score)
}

export async function search(setting: Setting, onTrial: () => void): Promise<Findings> {
  const catalogue = await catalogueOf(setting.registry, setting.model, setting.family)
  return new Search(setting, catalogue, onTrial).find()
}
