import type { PartSpec } from '@subspan/core'
import { type Candidate, modesBeside } from './candidate'
import { catalogueOf } from './catalogue'
import { createSurvey, type Fit, type Survey } from './survey'
import { createTrials, type Setting, type Trial } from './trials'
import { hasten, repair, type Tuning } from './tune'
import { choose, frontOf } from './verdict'

export interface Findings {
  readonly trials: readonly Trial[]
  /** The basis that the search started from. */
  readonly fit: Fit
  readonly outOfTime: boolean
}

/** More windows are tried at the start only while the basis needs more modes than this. */
const FEW_MODES = 12
const FIRST_SAMPLING = 2
/** A method that is this many times slower than the leader, before either is tuned, is dropped. */
const HOPELESS = 4
/** Each round gives the candidates that were cut off this many times longer to train. */
const PATIENCE = 5
/** At this speed-up no further round is started. */
const AMPLE_SPEEDUP = 200
/** The share of a round's time that is kept for tuning, once some model has finished. */
const TUNING_SHARE = 0.4

async function startingBasis(
  survey: Survey,
  basis: PartSpec,
  { target, watchdog }: Setting,
): Promise<Fit & { windows: number }> {
  let best = { ...(await survey.fit(basis, 1)), windows: 1 }
  for (const windows of survey.windowCounts.slice(1)) {
    if (best.modes <= FEW_MODES || watchdog.remaining() <= 0) break
    const fit = await survey.fit(basis, windows)
    if (fit.modes > 0.8 * best.modes || fit.error > Math.max(target, 1.2 * best.error)) break
    best = { ...fit, windows }
  }
  return best
}

/**
 * Tries every method once, on the basis that the projection errors suggest. Then, from the fastest,
 * brings each within the target and makes it as fast as it can be.
 */
export async function search(setting: Setting, onTrial: () => void): Promise<Findings> {
  const { registry, model, study, validation, target, watchdog } = setting
  const fullSeconds = Math.min(...validation.map(({ seconds }) => seconds))
  // What one candidate may take at first: a small share of the budget, more for a heavy model.
  const budget = watchdog.remaining()
  let training = Math.max(0.5, budget / 200, Math.min(fullSeconds / 2, budget / 30))
  const catalogue = await catalogueOf(registry, model.fields.length)
  const survey = createSurvey(setting)
  const trials = createTrials(setting)
  const [basis] = catalogue.bases
  const fit = await startingBasis(survey, basis, setting)
  const coarseness = survey.coarseness(fit.windows)
  /** The least time of a model that met the target, before it was tuned. */
  let pace = Number.POSITIVE_INFINITY

  async function run(
    candidate: Candidate,
    { patience = 1, useful = 3 * HOPELESS * pace } = {},
  ): Promise<Trial | undefined> {
    const prediction = Math.max(training, 2 * fullSeconds)
    const trial = await trials.run(candidate, { training: patience * training, prediction, useful })
    onTrial()
    return trial
  }

  const isOver = (): boolean => watchdog.remaining() <= 0
  const tuning: Tuning = { registry, catalogue, survey, grid: study.grid, target, run, isOver }
  const patiently: Tuning = { ...tuning, run: (each) => run(each, { patience: PATIENCE }) }
  const isHopeless = ({ seconds }: Trial): boolean => seconds > HOPELESS * pace || isOver()

  /** A method that refuses the integrator or the windows may take others. */
  async function runAllowed(first: Candidate): Promise<Trial | undefined> {
    const changes = [
      async () => ({}),
      async () => ({ integrator: catalogue.explicitIntegrators.at(-1) }),
      async () => ({ windows: 1, modes: (await survey.fit(basis, 1)).modes }),
    ]
    for (const change of changes) {
      if (isOver()) break
      const trial = await run({ ...first, ...(await change()) })
      if (trial && trial.summary.status !== 'failed') return trial
    }
    return undefined
  }

  /** At the long step first, which is cheap; at the case's own if that may be why it is far off. */
  async function probe(first: Candidate): Promise<Trial | undefined> {
    // A surrogate answers at the times of its data.
    if (first.kind === 'surrogate') return runAllowed({ ...first, coarseness: 0 })
    const coarse = await runAllowed({ ...first, coarseness })
    if (coarse && (coarse.error <= 2 * target || isHopeless(coarse))) return coarse
    if (coarse?.seconds === Number.POSITIVE_INFINITY) return undefined
    const fine = await runAllowed({ ...first, coarseness: 0 })
    return coarse && !(fine && fine.error < 0.8 * coarse.error) && Number.isFinite(coarse.error)
      ? coarse
      : fine
  }

  async function round(): Promise<void> {
    const { modes, windows } = fit
    const start = { basis, modes, windows, sampling: FIRST_SAMPLING, coarseness }
    const keptForTuning = TUNING_SHARE * watchdog.remaining()
    const probes: Trial[] = []
    // One that is far off will need to grow.
    const promise = ({ seconds, error }: Trial): number =>
      seconds * Math.min(HOPELESS, Math.max(1, error / target))

    async function tuneProbes(): Promise<void> {
      for (const trial of probes.splice(0).sort((a, b) => promise(a) - promise(b))) {
        // A method that would take the lead is worth longer training.
        const allowed = trial.seconds <= pace ? patiently : tuning
        const repaired = await repair(trial, allowed, isHopeless)
        if (repaired.error > target || isHopeless(repaired)) continue
        pace = Math.min(pace, repaired.seconds)
        await hasten(repaired, allowed)
      }
    }

    for (const family of catalogue.families) {
      if (watchdog.remaining() < keptForTuning) await tuneProbes()
      const trial = await probe({ ...family, ...start })
      if (trial && trial.error <= target) pace = Math.min(pace, trial.seconds)
      if (trial && Number.isFinite(trial.seconds)) probes.push(trial)
    }
    await tuneProbes()
  }

  /** Shows what a looser or tighter tolerance would cost, with the leading method. */
  async function traceFront(): Promise<void> {
    const leader = choose(frontOf(trials.all()), target)?.candidate
    for (const places of [-4, -2, 2, 4]) {
      const modes = leader && modesBeside(leader.modes, places)
      if (leader && modes) await run({ ...leader, modes }, { useful: Number.POSITIVE_INFINITY })
    }
  }

  function deservesAnotherRound(): boolean {
    const all = trials.all()
    const isAmple = ({ error, seconds }: Trial): boolean =>
      error <= target && AMPLE_SPEEDUP * seconds <= fullSeconds
    const isMet = all.some(({ error }) => error <= target)
    return (
      all.some(({ summary }) => summary.status === 'cut off') &&
      !all.some(isAmple) &&
      watchdog.remaining() > (isMet ? PATIENCE : 1) * PATIENCE * training
    )
  }

  await round()
  while (deservesAnotherRound()) {
    training *= PATIENCE
    trials.forgetCutOff()
    await round()
  }
  const outOfTime = isOver()
  await traceFront()
  return { trials: trials.all(), fit, outOfTime }
}
