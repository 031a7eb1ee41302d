import type { Matrix, SparseMatrix } from '@subspan/linalg'
import type { OutputHistories } from '../model/capabilities'
import type { Model, ParameterValues } from '../model/model'
import type { LargeMatrix } from '../storage/large-matrix'
import type { ProblemSize, ReductionPlan } from './projection'

/** (x, y) = x^T W y, with W diagonal and positive, or sparse, symmetric and positive definite. */
export type InnerProduct = Float64Array | SparseMatrix

/** The singular values of one decomposition, and how many of its modes were kept. */
export interface Spectrum {
  /** The field that was decomposed, or "all". */
  readonly label: string
  readonly singularValues: Float64Array
  readonly kept: number
}

/** The trial space x = offset + modes q. Plain data. */
export interface Basis {
  readonly modes: Matrix
  /** q = dual^T (x - offset) is the best fit. The same object as `modes` if those are orthonormal. */
  readonly dual: Matrix
  /** 'initial' stands for the model's initial state, at whichever parameters are set. */
  readonly offset: Float64Array | 'initial'
  /** The size of each entry's field, if the snapshots were scaled. Residuals are divided by it. */
  readonly scale?: Float64Array
  /**
   * Galerkin projection is dq/dt = dual^T M^-1 f even with a mass matrix M, where it otherwise tests
   * against the modes. A stabilizer's inner product needs this to keep its guarantee.
   */
  readonly testsByDual?: boolean
  readonly spectra: readonly Spectrum[]
}

/** A full-model run, or the part of it within one time window. */
export interface TrainingRun<States extends LargeMatrix = LargeMatrix> {
  readonly parameters: ParameterValues
  readonly initialState: Float64Array
  readonly times: Float64Array
  /** One to a column, perhaps on disk: visit them by `eachColumn`, `columnBlocks` or `rowPanels`. */
  readonly states: States
  /** At those times. */
  readonly outputs?: OutputHistories
}

/** What a basis method learns from. */
export interface BasisTraining {
  readonly model: Model
  readonly runs: readonly TrainingRun[]
  /** Set by a stabilizer, in place of the method's own choice. */
  readonly innerProduct?: InnerProduct
  /** Set by a stabilizer: divide each field by the root mean square of its centred snapshots. */
  readonly scaleFields?: boolean
  /** The largest count that `extended` will be asked for. */
  readonly extendTo?: number
}

/** A basis, with the decomposition that it was cut from. */
export interface TrainedBasis extends Basis {
  /** The same decomposition cut later: at `count` modes in all, or at its rank. Offline only. */
  extended(count: number): Matrix
}

/** What the options of a basis method settle of its result. */
export interface BasisOutline {
  /** `fixed` is any state that is the same in every run. */
  readonly offset: 'zero' | 'fixed' | 'initial'
  /** Whether each field has modes of its own. */
  readonly perField: boolean
  /** Whether the modes are orthonormal without a weight or scale. */
  readonly euclidean: boolean
  /** The most modes of each part that is decomposed alone, where the options settle that. */
  readonly modesPerBlock?: number
}

/** Runs a basis method's tasks through the study's executor. */
export interface BasisWorkers {
  /** Whether they are on other machines. */
  readonly remote: boolean
  /** The results of `DistributedTraining.work`, in order. Tasks and results are plain data. */
  run(tasks: readonly unknown[]): Promise<unknown[]>
}

/** Training that workers take part in. The result must not depend on how many there are. */
export interface DistributedTraining {
  train(training: BasisTraining, workers: BasisWorkers): Promise<TrainedBasis>
  /** Called in a worker, on a method made from the same options. */
  work(task: unknown): unknown
}

/** Finds a basis from the training runs. */
export interface BasisMethod {
  /** Lets the other parts refuse it before any computing. */
  readonly outline?: BasisOutline
  /** The most modes that it will give for this model, where the options settle that. */
  maxModes(model: Model): number | undefined
  /** Refuses what it cannot do before any computing. */
  check?(plan: ReductionPlan, size: ProblemSize): void
  train(training: BasisTraining): TrainedBasis
  /** A study calls this in place of `train`. */
  readonly distributed?: DistributedTraining
}
