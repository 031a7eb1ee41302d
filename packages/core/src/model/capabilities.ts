import type { Matrix, SparseMatrix, SparsePattern } from '@subspan/linalg'
import { defineCapability } from './capability'
import type { Geometry } from './geometry'
import type { Dynamics, ParameterValues } from './model'
import type { PolynomialTerm } from './polynomial'

/** The derivative df/dx, as a sparse matrix. */
export interface Jacobian {
  /** df/dx. The model owns the matrix: each call overwrites its values and keeps its pattern. */
  at(time: number, state: Float64Array): SparseMatrix
}

/** The capability of giving df/dx as a sparse matrix. */
export const JACOBIAN = defineCapability<Jacobian>('jacobian', 'df/dx as a sparse matrix')

/** Products with df/dx. */
export interface JacobianAction {
  /** out = (df/dx) block */
  apply(time: number, state: Float64Array, block: Matrix, out: Matrix): void
}

/** The capability of multiplying df/dx with a block of vectors. */
export const JACOBIAN_ACTION = defineCapability<JacobianAction>(
  'jacobian-action',
  'products of df/dx with a block of vectors',
)

/** Which entries of the state each equation reads. */
export interface Sparsity {
  /** Row i lists the state entries that f_i reads. */
  pattern(): SparsePattern
}

/** The capability of naming the entries that each equation reads. */
export const SPARSITY = defineCapability<Sparsity>(
  'sparsity',
  'the entries that each equation reads',
)

/** The matrix M in M dx/dt = f. */
export interface Mass {
  /** The same at all times and parameters. Non-singular, unless the model has a constraint. */
  matrix(): SparseMatrix
}

/** The capability of having a matrix M in M dx/dt = f. */
export const MASS = defineCapability<Mass>('mass', 'the matrix M in M dx/dt = f')

/**
 * Chosen rows of f. Its state holds the `stencil` entries alone and its rate those rows alone, each
 * in the order given. It has its own parameter values, and its cost must not grow with the full size.
 */
export interface SampledModel extends Dynamics {
  /** The state entries that the rows read. The same rows always give the same stencil. */
  readonly stencil: Int32Array
}

/** Makes small models of chosen equations. */
export interface Sampling {
  sample(rows: Int32Array): SampledModel
  /** The rows that cost next to nothing once `row` is sampled, such as the rest of its cell. */
  companions?(row: number): Iterable<number>
}

/** The capability of evaluating chosen equations on their stencil alone. */
export const SAMPLING = defineCapability<Sampling>(
  'sampling',
  'chosen equations, evaluated on their stencil alone',
)

/** Why a state is impossible, and where. */
export interface Violation {
  /** Such as "negative pressure". */
  readonly cause: string
  readonly field?: string
  /** The cell or node, numbered as in the full model. */
  readonly index?: number
}

/** Tells why a state is impossible, if it is. */
export interface Admissibility {
  check(state: Float64Array): Violation | undefined
}

/** The capability of telling impossible states, such as one of negative pressure. */
export const ADMISSIBILITY = defineCapability<Admissibility>(
  'admissibility',
  'a test for impossible states',
)

/** Pulls a state back within bounds, in place. True if it changed anything. Allocates nothing. */
export type Limiter = (state: Float64Array) => boolean

/**
 * The capability of repairing states. It makes a limiter, for any whole cells, that raises what
 * must be positive to at least `floor`.
 */
export const CLIPPING = defineCapability<(floor: number) => Limiter>(
  'clipping',
  'a repair for impossible states',
)

/** An output that is weights . x[entries]. */
export interface LinearOutput {
  readonly name: string
  readonly entries: Int32Array
  readonly weights: Float64Array
}

/**
 * Any function of x[entries], at the parameters set on the full model. One with no entries is only
 * recorded with the runs, and a surrogate fits it.
 */
export interface NonlinearOutput {
  readonly name: string
  readonly entries: Int32Array
  evaluate(time: number, values: Float64Array): number
}

/** An output of degree two at most, which operators projected offline can follow. */
export interface PolynomialOutput extends NonlinearOutput {
  /** It is `weights` . (the sum of `terms`), with the factors of the model's polynomial. */
  polynomial(parameters: ParameterValues): {
    readonly weights: Float64Array
    readonly terms: readonly PolynomialTerm[]
  }
}

/** A named number that is read from the state. */
export type Output = LinearOutput | NonlinearOutput | PolynomialOutput

/** Each output's value at each saved time. */
export type OutputHistories = Readonly<Record<string, Float64Array>>

/** The capability of naming probes and functionals of the state. */
export const OUTPUTS = defineCapability<() => readonly Output[]>(
  'outputs',
  'probes and functionals of the state',
)

/** The capability of listing the entries that have no value, such as land in a map of the sea. */
export const MISSING_ENTRIES = defineCapability<Int32Array>(
  'missing-entries',
  'the entries of the state that have no value',
)

/** The capability of giving the mesh that the fields live on. */
export const GEOMETRY = defineCapability<() => Geometry>(
  'geometry',
  'the mesh that the fields live on',
)

/** The stability limit of explicit steps at a state. */
export interface StableStep {
  /** The largest step with which forward Euler is stable at this state. */
  at(time: number, state: Float64Array): number
  /** The limit of each equation on its own, for local time stepping towards a steady state. */
  local?(time: number, state: Float64Array, out: Float64Array): void
}

/** The capability of giving the stability limit of explicit steps. */
export const STABLE_STEP = defineCapability<StableStep>(
  'stable-step',
  'the stability limit of explicit steps',
)

/**
 * The capability of naming the conserved totals. It gives a weight for each entry of the state: the
 * volume of its cell. Over a field, the weighted sum of the state is a conserved total, and that of
 * f is what the boundary and the sources add to it.
 */
export const CONSERVATION = defineCapability<() => Float64Array>(
  'conservation',
  'the weights of the conserved totals',
)

/** dx/dt = R(x, g), driven by one signal g(t) about a steady state. */
export interface ScalarInput {
  /** x0, for which R(x0, 0) = 0. */
  baseState(): Float64Array
  /** g. The parameters act on the equations through it alone. */
  signal(parameters: ParameterValues, time: number): number
  /** out = R(state, input) */
  rate(state: Float64Array, input: number, out: Float64Array): void
}

/** The capability of naming a steady base state, and the one signal that disturbs it. */
export const SCALAR_INPUT = defineCapability<ScalarInput>(
  'scalar-input',
  'a steady base state and the one signal that disturbs it',
)

/** Restores an initial state that is costly to find and that no parameter moves. */
export interface ComputedStart {
  /** Takes the state as it was saved in training, in place of computing it. */
  restore(initialState: Float64Array): void
}

/** The capability of taking a costly initial state back from a saved model. */
export const COMPUTED_START = defineCapability<ComputedStart>(
  'computed-start',
  'an initial state that is saved with each reduced model',
)
