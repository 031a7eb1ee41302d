// Data files, and the options that name files and programs.

export { CELL, facesOf, outlineOf, pointsOfCell } from './data/cells'
export type {
  DenseArray,
  FileContents,
  Mesh,
  MeshBlock,
  MeshShape,
  Table,
  ViewGrid,
} from './data/contents'
export { arrayIndex, entryArray, isNumericEntry, type NumericEntry } from './data/convert'
export type {
  DataOpener,
  Dataset,
  DatasetFiles,
  DatasetReader,
  RunFolder,
  SnapshotLayout,
} from './data/dataset'
export {
  type FileOption,
  fileContent,
  fileOption,
  folderOption,
  type LoadedFile,
} from './data/file-option'
export type {
  ArrayEntry,
  DataEntry,
  DataFile,
  DataSource,
  FieldLayout,
  Format,
  GridChoice,
  SparseEntry,
  TableEntry,
} from './data/format'
export { isRunNumber, matchHeading } from './data/headings'
export {
  chooseEntry,
  type OpenDataOptions,
  type OpenFile,
  openData,
  readContent,
} from './data/open'
export {
  type Program,
  type ProgramOption,
  type ProgramRequest,
  programOption,
  startableProgram,
} from './data/program-option'
export {
  GRIDDED_FIELD,
  type GriddedFields,
  modelFields,
  type StateField,
  stateFieldsOf,
} from './data/state-fields'
export { decodeText, wideEncoding } from './data/text'

// Errors, and the checks of a user's input.

export { InputError, type KeyPath, withinFile, withinKey } from './errors/input-error'
export { MachineError } from './errors/machine-error'
export { suggest } from './errors/suggest'
export { validate } from './errors/validate'

// Running jobs on threads or on other machines.

export type { ExecutionListener, Executor, Job, JobStore, StagedJob } from './execution/executor'
export type { Solver, SolverRun } from './execution/solver'

// Models and their capabilities. Each token's type is exported too, since a plugin's declarations
// must be able to name it.

export {
  ADMISSIBILITY,
  type Admissibility,
  CLIPPING,
  COMPUTED_START,
  CONSERVATION,
  type ComputedStart,
  GEOMETRY,
  JACOBIAN,
  JACOBIAN_ACTION,
  type Jacobian,
  type JacobianAction,
  type Limiter,
  type LinearOutput,
  MASS,
  type Mass,
  MISSING_ENTRIES,
  type NonlinearOutput,
  OUTPUTS,
  type Output,
  type OutputHistories,
  type PolynomialOutput,
  SAMPLING,
  type SampledModel,
  type Sampling,
  SCALAR_INPUT,
  type ScalarInput,
  SPARSITY,
  type Sparsity,
  STABLE_STEP,
  type StableStep,
  type Violation,
} from './model/capabilities'
export { type Capability, type CapabilityEntry, defineCapability } from './model/capability'
export { changeVariables } from './model/change-variables'
export { COERCIVITY, type Coercivity } from './model/coercivity'
export { CONSTRAINT, type Constraint, type MultiplierRecovery } from './model/constraint'
export { CONVECTION, type Convection } from './model/convection'
export { extendToAllPoints, type Geometry, gridGeometry } from './model/geometry'
export { INNER_PRODUCTS } from './model/inner-products'
export { jacobianActionOf, jacobianOf } from './model/jacobian'
export { lazy } from './model/lazy'
export { LINEAR_SYSTEM, type LinearSystem } from './model/linear-system'
export {
  FLUX_FORM,
  type FluxForm,
  GRID_DERIVATIVES,
  type GridDerivatives,
} from './model/linearization'
export { massOf } from './model/mass'
export {
  type Dynamics,
  type Field,
  fieldIndices,
  interleavedFields,
  locateEntry,
  type Model,
  type ParameterValues,
  stackedFields,
} from './model/model'
export { type Integrand, jetSize, POINTWISE_FORM, type PointwiseForm } from './model/pointwise-form'
export {
  type Coefficient,
  POLYNOMIAL,
  type Polynomial,
  type PolynomialTerm,
} from './model/polynomial'
export { probeOutputs, probesOption } from './model/probes'
export {
  firstOrderForm,
  type Mechanics,
  type MechanicsPatch,
  type MechanicsSampling,
  type RayleighDamping,
  SECOND_ORDER,
  SECOND_ORDER_SAMPLING,
} from './model/second-order'
export { type FieldEquation, SEGREGATED, type SegregatedStep } from './model/segregated'
export { STATISTICS, type Statistics } from './model/statistics'
export { type FormChoice, SYMMETRIC_FORM, type SymmetricForm } from './model/symmetric-form'
export {
  ACCUMULATION,
  type Accumulation,
  ENTROPY_VARIABLES,
  namedVariables,
  type StateFunction,
  VARIABLES,
  type VariableEquations,
  type VariableSet,
} from './model/variables'
export {
  type FieldDerivative,
  type PolynomialForm,
  type QuadratureRule,
  STREAMLINE_FORM,
  type StreamlineForm,
  WEAK_FORM,
  type WeakForm,
} from './model/weak-form'

// The parts of a reduced model.

export type {
  Basis,
  BasisMethod,
  BasisOutline,
  BasisTraining,
  BasisWorkers,
  InnerProduct,
  Spectrum,
  TrainedBasis,
  TrainingRun,
} from './reduction/basis'
export type { Chart, ChartSeries } from './reduction/chart'
export type {
  CorrectedOutput,
  ErrorEstimate,
  EstimationSetting,
  Estimator,
  EstimatorTraining,
  EstimatorTrial,
  Indicator,
  IndicatorCheck,
  IndicatorTraining,
  Interval,
  ReducedSolution,
  ReducedWindow,
} from './reduction/estimator'
export type {
  GappyApproximation,
  GappyFit,
  Hyperreduction,
  HyperreductionTarget,
  InterpolationTarget,
  SampledApproximation,
  SampleRequest,
  Sampler,
  SnapshotSource,
  TargetEvaluation,
  TermInterpolation,
} from './reduction/hyperreduction'
export type { AffineMap, ReducedOperators, ReducedTerm, StateClosure } from './reduction/operators'
export type {
  DeferredTrajectory,
  OneShotSystem,
  ProblemSize,
  Projection,
  ProjectionSetting,
  ProjectionTraining,
  ReducedSystem,
  ReductionPlan,
  SteppingSystem,
  TemporalSize,
  TrainedProjection,
} from './reduction/projection'
export type {
  ClosureTraining,
  ProjectedSystem,
  Stabilizer,
  StabilizerHook,
  StabilizerTraining,
  TransformTraining,
} from './reduction/stabilizer'
export type {
  Interpolant,
  Interpolator,
  Surrogate,
  SurrogateData,
  SurrogatePredictor,
} from './reduction/surrogate'

// Plugins, providers and the registry.

export {
  BASIS,
  DATASET,
  ESTIMATOR,
  EXECUTOR,
  FORMAT,
  HYPERREDUCTION,
  INDICATOR,
  INTEGRATOR,
  INTERPOLATOR,
  MODEL,
  PROJECTION,
  SAMPLER,
  SOLVER,
  STABILIZER,
  SURROGATE,
} from './registry/kinds'
export { defineKind, type Kind, type Part, type PartSpec } from './registry/part'
export {
  definePlugin,
  type Logger,
  type Plugin,
  type Progress,
  type Provider,
  type RegisteredProvider,
  type Registrar,
  type Registry,
  type Services,
} from './registry/plugin'
export { type Random, seededRandom } from './registry/random'
export { createRegistry, type RegistryOptions } from './registry/registry'

// Matrices that need not fit in memory, and array files.

export {
  columnBlocks,
  columnsBetween,
  eachColumn,
  isInMemory,
  type LargeMatrix,
  type MatrixAddress,
  type MatrixSource,
  matrixSourceOf,
  readColumn,
  readMatrix,
  rowPanels,
} from './storage/large-matrix'
export {
  loadRuns,
  type MatrixStore,
  type MatrixWriter,
  mapColumns,
  requireMemory,
  type StoredMatrix,
  storeColumns,
  storeCopy,
  warnOfMemory,
} from './storage/matrix-store'
export { encodeNpyHeader, isNpy, parseNpyHeader } from './storage/npy'

// Integrators, time grids and trajectories.

export type {
  DrivenProblem,
  Driver,
  Leg,
  LegPool,
  LegTask,
  LegThreads,
  TimedTrajectory,
} from './time/driver'
export { withFirstGuess } from './time/first-guess'
export { MultistepHistory } from './time/history'
export { type ImplicitOptions, implicitSolver, newtonOptions, stepFailureOf } from './time/implicit'
export type {
  FirstGuess,
  Integrator,
  IntegratorTraining,
  MultistepScheme,
  RungeKuttaScheme,
  Scheme,
  StepFailure,
  Stepper,
  StepperHooks,
} from './time/integrator'
export { march, STEADY_GRID, savedCount, splitGrid, stateCheck, type TimeGrid } from './time/march'
export { hasCoupledStages, isExplicit } from './time/scheme'
export { continueTimes, usualStep } from './time/spacing'
export { createStepper } from './time/stepper'
export {
  describeFailure,
  type RunFailure,
  stateAt,
  type TimeParallelRun,
  type Trajectory,
} from './time/trajectory'
