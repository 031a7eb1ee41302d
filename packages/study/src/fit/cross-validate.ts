import {
  type InnerProduct,
  InputError,
  type Model,
  type OutputHistories,
  type Registry,
} from '@subspan/core'
import { shareBases } from '../auto/shared-bases'
import { type RomInput, recipeOf } from '../case/entry-recipe'
import type { Case } from '../case/resolve'
import { pointsOf } from '../case/varied'
import { baselineMisses, baselineOf } from '../errors/baseline'
import { outputErrors, outputMisses } from '../errors/outputs'
import type { FieldSpread } from '../errors/spread'
import {
  type Misses,
  missesOf,
  noVariationErrors,
  pooled,
  relativeError,
  type VariationErrors,
  variationErrors,
} from '../errors/variation'
import type { FullRun } from '../results/simulation'
import type { Baseline, CrossValidation } from '../results/study'
import { loadRom, type ReducedModel } from '../rom/reduced-model'
import { CaseTrainer } from '../rom/train'
import { FEWEST_POINTS, splitInTime } from '../runs/hold-back'
import type { CaseRuns } from '../simulation/case-runs'
import { type Check, checkOf, predictIfAllowed } from '../trust/evidence'
import type { Fold } from '../trust/gather'
import { groupRepeats } from '../trust/repeats'
import { SILENT, withServices } from '../with-services'
import { weightedSquare } from './weighted-errors'

const FOLDS = 5

/** The data, as cross-validation sees them. */
export interface ValidationData {
  readonly study: Case
  readonly model: Model
  readonly runs: readonly FullRun[]
  readonly spread: readonly FieldSpread[]
  readonly weights?: InnerProduct
  /** For each field, what every snapshot has lost already. */
  readonly lost: readonly number[]
}

/** How one entry of `roms` did on all that was left out. Its errors are infinite if it failed. */
export interface Validated extends VariationErrors {
  /** Of the whole state, in the norm of the weights. */
  readonly relative: number
  /** For each output, its error over how much it varies. */
  readonly outputs: Readonly<Record<string, number>>
  readonly folds: readonly Fold[]
}

interface Measured {
  readonly check: Check
  readonly misses?: Misses
  /** The squared norms of the error and of the run, in the weights. */
  readonly weighted: readonly [miss: number, size: number]
  /** For each output, the error at each time that counts. */
  readonly outputs?: OutputHistories
}

/** Each fifth of the points in turn, with their repeats. None if there are too few. */
export function foldsOfRuns({ services }: Registry, runs: readonly FullRun[]): CaseRuns<FullRun>[] {
  const groups = groupRepeats(pointsOf(runs))
  if (groups.length < FEWEST_POINTS) return []
  // Every fifth point of a grid could be a whole line of it, so the folds are drawn at random.
  const foldOf = services.random(1).shuffle(groups.map((_, group) => group % FOLDS))
  return Array.from({ length: Math.min(FOLDS, groups.length) }, (_, fold) => {
    const hidden = new Set(groups.filter((_, group) => foldOf[group] === fold).flat())
    return {
      train: runs.filter((_, run) => !hidden.has(run)),
      test: runs.filter((_, run) => hidden.has(run)),
    }
  })
}

/** The last fifth of the times. None if there are too few. */
export function foldsOfTimes(runs: readonly FullRun[]): CaseRuns<FullRun>[] {
  const count = runs[0].times.length
  return count < 2 * FOLDS ? [] : [splitInTime(runs, Math.floor(count * (1 - 1 / FOLDS)))]
}

/** Trains models from scratch, modes included, without some of the data, and predicts those. */
export class CrossValidator {
  /** One for each fold, which decomposes its runs once for every size of basis. */
  private readonly registries: readonly Registry[]

  constructor(
    private readonly registry: Registry,
    private readonly data: ValidationData,
    readonly folds: readonly CaseRuns<FullRun>[],
    readonly heldBack: CrossValidation['heldBack'],
  ) {
    this.registries = folds.map(() => shareBases(withServices(registry, SILENT)))
  }

  /** Undefined if the method cannot be fitted to a part of the data, or cannot predict the rest. */
  async validate(entry: RomInput): Promise<Validated | undefined> {
    const measured: Measured[][] = []
    try {
      for (const fold of this.folds.keys()) measured.push(await this.measureFold(entry, fold))
    } catch (error) {
      if (InputError.is(error)) return undefined
      throw error
    }
    const all = measured.flat()
    if (all.length === 0) return undefined
    const folds = measured.map((some, k) => ({
      seen: pointsOf(this.folds[k].train),
      checks: some.map(({ check }) => check),
    }))
    const misses = all.flatMap((one) => one.misses ?? [])
    if (misses.length < all.length)
      return {
        ...noVariationErrors(this.data.spread),
        worst: Infinity,
        relative: Infinity,
        outputs: {},
        folds,
      }
    const [miss, size] = [0, 1].map((k) => all.reduce((sum, { weighted }) => sum + weighted[k], 0))
    return {
      ...variationErrors(this.data.spread, pooled(misses)),
      relative: Math.sqrt(miss / size),
      outputs: outputErrors(
        this.data.runs,
        all.map(({ outputs = {} }) => outputs),
      ),
      folds,
    }
  }

  /** Plain interpolation, on the same folds. */
  async baseline(): Promise<Baseline> {
    const { model, spread } = this.data
    const parts = await Promise.all(
      this.folds.map(({ train, test }) => baselineMisses(this.registry, model.fields, train, test)),
    )
    const all = parts.flat()
    const method = [...new Set(all.map((misses) => misses.method))].sort().join(', ')
    return baselineOf(spread, { ...this.withLost(pooled(all)), method })
  }

  private withLost(misses: Misses): Misses {
    const plus = (sums: readonly number[]): number[] =>
      sums.map((sum, f) => sum + misses.snapshots * this.data.lost[f])
    return { ...misses, miss: plus(misses.miss), reference: plus(misses.reference) }
  }

  private async measureFold(entry: RomInput, fold: number): Promise<Measured[]> {
    const { study, model, spread } = this.data
    const registry = this.registries[fold]
    const { train, test } = this.folds[fold]
    const roms = { fold: await recipeOf(registry, study, model, entry) }
    const trainer = new CaseTrainer(registry, { ...study, roms }, train, {
      evidence: false,
      spread,
    })
    const rom = await loadRom(registry, (await trainer.train('fold')).data, { oneThread: true })
    try {
      return test.flatMap((full) => this.measure(rom, full))
    } finally {
      rom.dispose()
    }
  }

  private measure(rom: ReducedModel, full: FullRun): Measured[] {
    const { spread, weights } = this.data
    const prediction = predictIfAllowed(rom, full.parameters)
    if (!prediction) return []
    if (prediction.failure)
      return [
        {
          check: checkOf(prediction, { worst: null, worstField: null, relative: null }),
          weighted: [0, 0],
        },
      ]
    let [miss, size] = [0, 0]
    const kept = missesOf(rom.model.fields, full, (times, exact) => {
      const states = rom.states(prediction, times)
      miss += weightedSquare(weights, exact, states)
      size += weightedSquare(weights, exact)
      return states
    })
    const misses = this.withLost(kept)
    const errors = { ...variationErrors(spread, misses), relative: relativeError(misses) }
    // What was lost is taken to have the same share in the weights as without them.
    const lost = size * relativeError(this.withLost({ ...kept, miss: kept.miss.map(() => 0) })) ** 2
    const outputs = outputMisses(prediction, full)
    return [
      { check: checkOf(prediction, errors), misses, weighted: [miss + lost, size + lost], outputs },
    ]
  }
}
