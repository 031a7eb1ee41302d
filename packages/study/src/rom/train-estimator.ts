import {
  type Chart,
  ESTIMATOR,
  type EstimatorTrial,
  INTEGRATOR,
  type IndicatorTraining,
  InputError,
  type ParameterValues,
  type Registry,
  type TrainingRun,
} from '@subspan/core'
import { expandPoints } from '../case/points'
import type { Case } from '../case/resolve'
import { variedParameters } from '../case/varied'
import type { FullRun } from '../results/simulation'
import { pointKey, type RunMaker, secondsOf } from '../runs/maker'
import { compare } from './compare'
import type { RomData } from './data'
import { solutionOf } from './estimate'
import { loadRom, type ReducedModel } from './reduced-model'
import type { TrainedRom } from './train-model'

/** Far from the seeds that cases use for their own points. */
const TRIAL_SEED = 7919

/** What an indicator learns of a reduced model. */
export async function indicatorTraining(
  registry: Registry,
  { spinUp }: Case,
  { data, variables }: ReducedModel,
  fullRuns: readonly TrainingRun[],
): Promise<IndicatorTraining> {
  const { integrator, grid } = data.case.rom
  const runs = fullRuns.map((run) => variables.convert(run, registry.services))
  return {
    model: variables.model,
    integrator: await registry.create(INTEGRATOR, integrator),
    grid,
    runs,
    ...(spinUp && { start: runs[0].initialState }),
    windows: data.windows.map(({ basis, projection }) => ({
      basis,
      sampleRows: projection.sampleRows,
    })),
  }
}

/** A Latin hypercube in the training range, less any point that the case tests. */
function trialPoints(
  registry: Registry,
  study: Case,
  { points, range }: RomData['training'],
  count: number,
): ParameterValues[] {
  const ranges = Object.fromEntries(
    variedParameters(study.train).map((name): [string, [number, number]] => [
      name,
      [...range[name]],
    ]),
  )
  const tested = new Set(study.test.map(pointKey))
  return expandPoints({ latinHypercube: { count, ranges } }, points[0], () =>
    registry.services.random(TRIAL_SEED),
  ).filter((point) => !tested.has(pointKey(point)))
}

interface TrialSources {
  /** Absent for data, whose held-out runs then serve. */
  readonly runAt?: RunMaker
  readonly heldOut: readonly FullRun[]
}

/** A regression needs this many. */
const FEWEST_HELD_OUT = 8

function heldOutTrials(runs: readonly TrainingRun[], heldOut: readonly FullRun[]): FullRun[] {
  const trained = new Set(runs.map(({ parameters }) => pointKey(parameters)))
  const unseen = heldOut.filter(({ parameters }) => !trained.has(pointKey(parameters)))
  if (unseen.length >= FEWEST_HELD_OUT) return unseen
  throw new InputError(
    `The estimator learns from the held-out runs of the data. It needs ${FEWEST_HELD_OUT}, and there are ${unseen.length}.`,
    {
      fix: 'Raise "data.test", or remove the estimator: every prediction has its `trust` without one.',
    },
  )
}

function trialsOf(
  { services: { linalg, logger } }: Registry,
  rom: ReducedModel,
  fulls: readonly FullRun[],
): EstimatorTrial[] {
  const trials = fulls.flatMap((full) => {
    if (full.failure) return []
    const prediction = rom.predict(full.parameters)
    const error = compare(linalg, rom, prediction, full).error.relative
    return error === null ? [] : [{ reduced: solutionOf(rom, prediction), full, error }]
  })
  const problem = `The full model or the reduced model ${rom.data.name} failed at ${fulls.length - trials.length} of the estimator's ${fulls.length} points in the training range.`
  if (2 * trials.length < fulls.length)
    throw new InputError(problem, { fix: 'Make the reduced model stable first.' })
  if (trials.length < fulls.length) logger.warn(problem)
  return trials
}

/** Adds the estimator that a model's recipe names, if any. Also gives the full runs that it learnt from. */
export async function trainEstimator(
  registry: Registry,
  study: Case,
  runs: readonly TrainingRun[],
  trained: TrainedRom,
  { runAt, heldOut }: TrialSources,
): Promise<{ trained: TrainedRom; trials: FullRun[] }> {
  const { data } = trained
  if (!data.case.rom.estimator) return { trained, trials: [] }
  const { clock } = registry.services
  const estimator = await registry.create(ESTIMATOR, data.case.rom.estimator)
  const rom = await loadRom(registry, data, { oneThread: true })
  const charts: Chart[] = [...trained.charts]
  const used: FullRun[] = []
  const start = clock()
  let { seconds } = trained

  async function trials(count: number): Promise<EstimatorTrial[]> {
    const before = clock()
    const fulls = runAt
      ? await runAt(trialPoints(registry, study, data.training, count), {
          planned: count + runs.length,
        })
      : heldOutTrials(runs, heldOut)
    // The runs count in full, wherever they came from.
    seconds += secondsOf(fulls) - (clock() - before)
    used.push(...fulls.filter(({ failure }) => !failure))
    return trialsOf(registry, rom, fulls)
  }

  try {
    const result = await estimator.train({
      ...(await indicatorTraining(registry, study, rom, runs)),
      varied: variedParameters(study.train),
      trials,
      report: (chart) => charts.push(chart),
    })
    seconds += clock() - start
    return { trained: { data: { ...data, estimator: result }, charts, seconds }, trials: used }
  } finally {
    rom.dispose()
  }
}
