import {
  COMPUTED_START,
  InputError,
  MODEL,
  type Model,
  type Registry,
  suggest,
  type TrainingRun,
} from '@subspan/core'
import type { Case } from '../case/resolve'
import { type FieldSpread, spreadOf } from '../errors/spread'
import type { FullRun } from '../results/simulation'
import { type RunMaker, runMaker } from '../runs/maker'
import type { SweepOptions } from '../simulation/sweep'
import { fitGapModel, type GapModel } from '../trust/gaps'
import { type EvidenceSources, gatherEvidence } from '../trust/gather'
import { CaseBases } from './train-bases'
import { trainEstimator } from './train-estimator'
import { type TrainedRom, trainModel } from './train-model'

/** Trains the reduced models of one case, by name. */
export interface Trainer {
  /** Trains one of the case's reduced models. */
  train(name: string): Promise<TrainedRom>
}

/** How a trainer runs what it needs beside the training runs. */
export interface TrainerOptions extends SweepOptions {
  /** False leaves the evidence out, so that every verdict is `unknown`. @defaultValue true */
  readonly evidence?: boolean
}

/** What a study knows beyond a caller of `createTrainer`. */
interface TrainerSetting extends TrainerOptions, EvidenceSources {
  readonly tests?: readonly FullRun[]
  /** That of the runs, if it has been found. */
  readonly spread?: readonly FieldSpread[]
}

export class CaseTrainer implements Trainer {
  private readonly bases: CaseBases
  /** An estimator makes runs of its own even where the evidence may not. */
  private readonly runAt?: RunMaker
  private spread?: readonly FieldSpread[]
  private gaps?: GapModel

  constructor(
    private readonly registry: Registry,
    private readonly study: Case,
    private readonly runs: readonly TrainingRun[],
    private readonly setting: TrainerSetting,
  ) {
    this.bases = new CaseBases(registry, study, setting)
    this.spread = setting.spread
    const start = study.spinUp && runs[0]?.initialState
    const canRun = !study.data && !study.solver
    this.runAt = study.data ? undefined : setting.runAt
    if (canRun) this.runAt ??= runMaker(registry, study, setting, { start })
  }

  async train(name: string): Promise<TrainedRom> {
    const { registry, study, runs, setting } = this
    if (!Object.hasOwn(study.roms, name))
      throw new InputError(`The case has no reduced model "${name}".`, {
        fix: suggest(name, Object.keys(study.roms)),
      })
    if (runs.length === 0) throw new InputError('There are no runs to train on.')
    const model = await registry.create(MODEL, study.model)
    const plain = await this.trainOn(model, name).finally(() => model.dispose?.())
    const given = setting.tests ?? study.data?.test ?? []
    const sources = { runAt: this.runAt, heldOut: given }
    const { trained, trials } = await trainEstimator(registry, study, runs, plain, sources)
    if (setting.evidence === false) return trained
    return this.withEvidence(trained, model, [...new Set([...given, ...trials])])
  }

  private async trainOn(model: Model, name: string): Promise<TrainedRom> {
    const { registry, study, runs, bases, setting } = this
    // After a spin-up, the runs do not start from the model's own state.
    if (!study.spinUp) COMPUTED_START.of(model)?.restore(runs[0].initialState)
    this.spread ??= spreadOf(model, runs)
    const { spread } = this
    return trainModel(registry, name, model, { study, runs, spread, bases, signal: setting.signal })
  }

  private async withEvidence(
    trained: TrainedRom,
    { fields }: Model,
    tests: readonly FullRun[],
  ): Promise<TrainedRom> {
    const { registry, study, runs, setting } = this
    const { clock } = registry.services
    const start = clock()
    this.gaps ??= fitGapModel(registry.services, fields, this.spread ?? [], runs)
    const fitting = clock() - start
    const training = { study, runs, gaps: this.gaps }
    const { evidence, seconds } = await gatherEvidence(registry, trained.data, training, {
      ...setting,
      tests,
    })
    return { ...trained, data: { ...trained.data, evidence }, evidenceSeconds: fitting + seconds }
  }
}

/**
 * Trains a case's reduced models on these runs. Those with the same basis share one decomposition.
 * Their evidence comes from these runs alone, so their `trust` is wider than after `trainRom`.
 *
 * @param options - For a basis that workers help with, and the extra runs of an error estimator.
 */
export function createTrainer(
  registry: Registry,
  study: Case,
  runs: readonly TrainingRun[],
  options: TrainerOptions = {},
): Trainer {
  const trainer = new CaseTrainer(registry, study, runs, options)
  return { train: (name) => trainer.train(name) }
}
