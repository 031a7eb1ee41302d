import type { Violation } from '../model/capabilities'
import type { Capability } from '../model/capability'
import type { Model, ParameterValues } from '../model/model'
import type { Integrator, Stepper } from '../time/integrator'
import type { TimeGrid } from '../time/march'
import type { Trajectory } from '../time/trajectory'
import type { Basis, BasisOutline, TrainedBasis, TrainingRun } from './basis'
import type { Chart } from './chart'
import type { Hyperreduction } from './hyperreduction'
import type { AffineMap } from './operators'
import type { Stabilizer, StabilizerHook } from './stabilizer'

/** What is known of a reduction before anything is computed. */
export interface ProblemSize {
  readonly unknowns: number
  /** An upper bound; absent if the data decide it. */
  readonly modes?: number
  readonly runs: number
  readonly snapshotsPerRun: number
  /** Told to a hyper-reduction if the projection reduces time too. */
  readonly temporal?: TemporalSize
}

/** The sizes of a reduction in time. */
export interface TemporalSize {
  readonly steps: number
  /** Temporal modes for each spatial one, and the most that the training runs can give. */
  readonly modes: number
  readonly mostModes: number
}

/** The parts that a reduced model is put together from, offline and online. */
export interface ProjectionSetting {
  readonly model: Model
  readonly integrator: Integrator
  readonly grid: TimeGrid
  readonly stabilizers: readonly Stabilizer[]
  /** Online: times at which states will be asked for. A system that can give them exactly should. */
  readonly askedTimes?: Float64Array
}

/** The parts, and what the case settles of the training, before anything is computed. */
export interface ReductionPlan extends ProjectionSetting {
  /** Absent if the basis method does not tell. */
  readonly basis?: BasisOutline
  readonly hyperreduction?: Hyperreduction
  /** The parameters that differ between the case's runs, for training or test. */
  readonly varied: readonly string[]
}

/** What a projection learns from. */
export interface ProjectionTraining extends ProjectionSetting {
  readonly basis: TrainedBasis
  readonly runs: readonly TrainingRun[]
  readonly hyperreduction?: Hyperreduction
  /** Adds a diagnostic to the report. */
  report(chart: Chart): void
}

/**
 * What a projection's training gives. It is saved as it is, so it holds JSON values and typed
 * arrays only.
 */
export interface TrainedProjection {
  /** The equations that the online model evaluates, if not all. */
  readonly sampleRows?: Int32Array
  /** The basis that the coordinates refer to, if training replaced the one that it was given. */
  readonly basis?: Basis
  /** Applied to the initial state's coordinates before a run. */
  readonly start?: AffineMap
}

/** A reduced system that is marched through its time grid. */
export interface SteppingSystem {
  setParameters(values: ParameterValues): void
  readonly stepper: Stepper
  /** The model's outputs, by name, that it computes from the coordinates alone. */
  readonly outputs?: ReadonlyMap<string, (trajectory: Trajectory) => Float64Array>
  /** Why the latest state that it evaluated is impossible, if the model can tell. */
  violation?(): Violation | undefined
  /** How many decoded states a limiter has changed, since the system was made. */
  limited?(): number
  /** Where a steady solve starts, in place of the initial state's coordinates. */
  guess?(parameters: ParameterValues): Float64Array
}

/** A finished solve whose coordinates at the saved steps are written out only if they are read. */
export interface DeferredTrajectory {
  readonly iterations: number
  /** The coordinates at the last step. */
  readonly last: Float64Array
  /** Later solves must not change what it gives. */
  expand(): Trajectory
}

/** A system that finds its whole trajectory at once, or brings its own first guess. */
export interface OneShotSystem extends Pick<SteppingSystem, 'outputs'> {
  setParameters(values: ParameterValues): void
  solve(initial: Float64Array): Trajectory | DeferredTrajectory
}

/** The online equations, in the coordinates of the basis. */
export type ReducedSystem = SteppingSystem | OneShotSystem

/** Trains a reduced model offline, and builds its online system. */
export interface Projection<Trained extends TrainedProjection = TrainedProjection> {
  readonly honours: readonly StabilizerHook[]
  /** The kinds of hyper-reduction that it takes; any other is refused. */
  readonly hyperreductions?: readonly string[]
  /** Set if its system is a `OneShotSystem` in time, whose steps no integrator can order or guess. */
  readonly oneShot?: boolean
  /** Set if such a system runs to the end of any grid that `load` is given, or refuses it there. */
  readonly followsGrid?: boolean
  /** Set if its solutions leave the basis, and so have a `remainder`. */
  readonly refines?: boolean
  /** What its reduced model offers to the integrator. */
  readonly preserves?: readonly Capability[]
  /** Refuses what it cannot do before any computing. */
  check?(plan: ReductionPlan, size: ProblemSize): void
  /** Present if it reduces time too. */
  temporalSize?(setting: ProjectionSetting, size: ProblemSize): TemporalSize
  train(training: ProjectionTraining): Trained | Promise<Trained>
  /** Builds the online system. It gets no basis: `trained` must hold all that it needs. */
  load(trained: Trained, setting: ProjectionSetting): ReducedSystem
}
