import type {
  Chart,
  ErrorEstimate,
  Field,
  Geometry,
  GriddedFields,
  Model,
  OutputHistories,
  ParameterValues,
  PartSpec,
  RunFailure,
  Spectrum,
  Statistics,
  TimeGrid,
  TimeParallelRun,
} from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import type { RomRecipe } from '../rom/recipe'
import type { Diagnosis } from './diagnosis'

/** Whether a run finished, or else how it failed. */
export type RunStatus = 'ok' | RunFailure['status']

/** An estimate as a prediction reports it. */
export interface PredictedError extends ErrorEstimate {
  /** True if there are no doubts. */
  readonly trusted: boolean
  /** What the estimate took, which the prediction's own time leaves out. */
  readonly seconds: number
}

/** How far to trust one prediction, from the evidence that its model holds. */
export interface Trust {
  /** Estimates `error.worst` at this point. Null without evidence, and infinite for a failed run. */
  readonly error: number | null
  /** Holds `error.worst` nine times in ten. */
  readonly upper: number | null
  /** `good` if `upper` is within the model's accuracy and nothing else is amiss; `unknown` without evidence. */
  readonly verdict: 'good' | 'doubtful' | 'unknown'
  /** Why it is not `good`, a sentence each. */
  readonly reasons: readonly string[]
}

/** Plain interpolation of the training runs over the parameters, with no basis and no equations. */
export interface Baseline {
  /** An interpolator's id; `last state` for a forecast, and `training run` at a trained point. */
  readonly method: string
  /** As `error.worst`. */
  readonly worst: number | null
}

/** Errors over the saved steps after the first. Each is null unless the run finished. */
export interface RunErrors {
  /** The largest of `variation`, and whose it is. Null too for a model that holds no spread. */
  readonly worst: number | null
  readonly worstField: string | null
  /**
   * For each field or vector, the root mean square of the error over that of the training
   * snapshots about their mean. A model that returns that mean scores about 1.
   */
  readonly variation: Readonly<Record<string, number | null>>
  /** This and the rest are Frobenius norms, relative to the full solution's. */
  readonly relative: number | null
  /** The error of the best fit to the full solution within the basis. */
  readonly projection: number
  readonly fields: Readonly<Record<string, number | null>>
  /** Of a steady problem: the relative error of each output. */
  readonly outputs?: Readonly<Record<string, number | null>>
  /** Of a steady problem: the errors of the guess that the solve started from. */
  readonly guess?: {
    readonly relative: number
    readonly outputs: Readonly<Record<string, number | null>>
  }
}

/** One reduced model at one test point. */
export interface RunSummary {
  readonly rom: string
  readonly parameters: ParameterValues
  readonly status: RunStatus
  readonly failure?: RunFailure
  /** Of a run that failed, or that finished with an energy far beyond the full solution's. */
  readonly diagnosis?: Diagnosis
  readonly error: RunErrors
  readonly baseline: Baseline
  /** What the model's estimator said, without seeing the full run. */
  readonly estimate?: PredictedError
  /** Figures such as a mean drag, if the model sums its outputs up and the run finished. */
  readonly statistics?: { readonly full: Statistics; readonly reduced: Statistics }
  readonly seconds: {
    readonly full: number
    /** The training runs, the basis and the projection. */
    readonly offline: number
    /** What measuring the model for its `trust` added to that. */
    readonly evidence: number
    readonly online: number
    /** To rebuild every saved state, which `online` leaves out. */
    readonly states: number
  }
  /** Null unless the run finished. */
  readonly speedup: number | null
  /** After how many answers training has paid for itself. Null if it never does, or is not known. */
  readonly breakEven: number | null
  /** The largest over the time windows. `samples` is null without hyper-reduction. */
  readonly modes: number
  readonly samples: number | null
  readonly iterations: number
  readonly timeParallel?: TimeParallelRun
  /** With a limiting stabilizer: how many of the evaluated states it changed. */
  readonly limited?: number
}

/** The content of `summary.json`. */
export interface StudySummary {
  /** The runs of a solver that failed, and were left out. */
  readonly failedRuns?: readonly FailedRun[]

  readonly formatVersion: 1
  readonly backend: string
  readonly unknowns: number
  readonly runs: readonly RunSummary[]
  /** Reduced models that the training data did not allow. */
  readonly untrained?: readonly { readonly rom: string; readonly reason: string }[]
  /** Where a model loses to interpolation, is slower than the full one or is not accurate. */
  readonly warnings?: readonly string[]
}

/** The errors of a fitted model on data that were left out of both its modes and its fit. */
export interface CrossValidation {
  /** Each fifth of the parameter points in turn, or the last fifth of the times. */
  readonly heldBack: 'runs' | 'times'
  /** As in `RunErrors`, over all that was left out. */
  readonly worst: number | null
  readonly worstField: string | null
  readonly variation: RunErrors['variation']
  readonly baseline: Baseline
}

/** A solution as the report shows it: a few whole states, and the outputs at every saved time. */
export interface SolutionExcerpt {
  readonly frameTimes: Float64Array
  readonly frames: Matrix
  readonly times: Float64Array
  readonly outputs: OutputHistories
  /** Of a run that failed: the state at the last of `times`. */
  readonly lastState?: Float64Array
}

/** The error at each of the full model's saved times that the reduced model reached. */
export interface ErrorHistory {
  readonly times: Float64Array
  /** As `error.worst`. Absent for a model that holds no spread. */
  readonly worst?: Float64Array
  readonly relative: Float64Array
  readonly projection: Float64Array
  readonly fields: Readonly<Record<string, Float64Array>>
}

export interface RomResult {
  readonly name: string
  readonly recipe: RomRecipe
  readonly windows: readonly {
    readonly grid: TimeGrid
    readonly spectra: readonly Spectrum[]
    readonly sampleRows?: Int32Array
  }[]
  readonly charts: readonly Chart[]
  /** One for each test point. */
  readonly runs: readonly {
    readonly summary: RunSummary
    readonly history: ErrorHistory
    readonly solution?: SolutionExcerpt
  }[]
}

/** All that a study found, for the report. Solutions are kept for the first few test points only. */
export interface StudyResult {
  readonly name: string
  readonly description?: string
  readonly model: PartSpec
  readonly integrator: PartSpec
  readonly grid: TimeGrid
  readonly fields: readonly Field[]
  /** As in `Model`. */
  readonly vectors?: Model['vectors']
  readonly geometry?: Geometry
  /** Of data that came with a mesh, which may be in three dimensions. */
  readonly mesh?: GriddedFields
  /** The entries that have no value, and are NaN in every solution. */
  readonly missing?: Int32Array
  readonly train: readonly ParameterValues[]
  readonly tests: readonly {
    readonly parameters: ParameterValues
    readonly solution?: SolutionExcerpt
  }[]
  readonly roms: readonly RomResult[]
  readonly summary: StudySummary
  /** Of a model that `fitRom` chose. */
  readonly crossValidation?: CrossValidation
}

/** A run of a solver that is run whole, which gave no results. */
export interface FailedRun {
  readonly parameters: ParameterValues
  /** As in "ended with status 1". */
  readonly cause: string
  /** It holds the run's files and its log. */
  readonly folder: string
}
