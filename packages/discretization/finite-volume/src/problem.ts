import type { ParameterValues } from '@subspan/core'
import type { Axis, Grid } from './grid'
import type { LimiterName } from './scheme/limiters'
import type { Term } from './symbolic/term'

/** The conserved variables of one cell, in the order of the fields. */
export type State = readonly Term[]

/** Where a pointwise function is evaluated. */
export interface Point {
  /** `x`, `y` (0 in 1D), `t` and the parameters, ready to be the scope of a formula. */
  readonly scope: Readonly<Record<string, Term>>
}

export interface Cell extends Point {
  readonly volume: Term
}

/** The midpoint of a face. */
export interface Face extends Point {
  readonly axis: Axis
  /** Of unit length, with one entry for each dimension; from left to right, or out of the domain. */
  readonly normal: readonly Term[]
  /** The centres on its two sides; beyond a boundary, that of the cell inside turned about the face. */
  readonly neighbours: readonly [Point, Point]
  /** From one of those centres to the other, along the normal. */
  readonly spacing: Term
}

export interface Viscosity {
  /** The quantities whose gradients the flux needs. */
  variables(state: State, at: Point): readonly Term[]
  /** What is added to the flux along the normal. `gradients[k]` is that of `variables[k]`. */
  flux(
    variables: readonly Term[],
    gradients: readonly (readonly Term[])[],
    face: Face,
  ): readonly Term[]
  /** The largest diffusion coefficient, for the stability limit. */
  diffusivity(state: State, face: Face): Term
}

/** A quantity that is positive in every possible state. */
export interface Positive {
  readonly name: string
  /** The field to blame. */
  readonly field: string
  readonly value: Term
}

/** Other variables for the state of a cell. The transforms must not depend on time. */
export interface Variables {
  readonly names: readonly string[]
  /** Whether they are the gradient of a convex entropy. */
  readonly symmetrizes?: boolean
  fromState(state: State, at: Point): readonly Term[]
  toState(variables: readonly Term[], at: Point): State
  /** What must be positive for `toState` to make sense. */
  positive?(variables: readonly Term[], at: Point): readonly Positive[]
}

/**
 * dU/dt + div F = S, stated pointwise. Each function is called a few times, on terms, to build the
 * kernels and their derivatives; none runs in a time step.
 */
export interface Physics {
  readonly fields: readonly string[]
  /** The numerical flux along the normal. */
  flux(left: State, right: State, face: Face): readonly Term[]
  /** The largest wave speed along the normal, for the stability limit. */
  waveSpeed(state: State, face: Face): Term
  /** The variables to reconstruct at second order. @defaultValue the conserved ones */
  readonly reconstruction?: {
    variables(state: State, at: Point): readonly Term[]
    state(variables: readonly Term[], at: Point): State
  }
  /** Sets of variables that a reduced model may work in, by name. */
  readonly variables?: Readonly<Record<string, Variables>>
  readonly viscosity?: Viscosity
  source?(state: State, cell: Cell): readonly Term[]
  positive?(state: State, at: Point): readonly Positive[]
}

/** The normals of its faces point out of the domain. */
export interface Boundary {
  /** The state beyond the face, which the numerical flux takes as its right state. */
  ghost(inside: State, face: Face): State
  /** The state on the face, if it is prescribed: slopes and gradients then use it, not the ghost. */
  value?(inside: State, face: Face): State
  /** The whole outward flux, viscous part included, from the state of the cell inside. */
  flux?(inside: State, face: Face): readonly Term[]
}

/** The two ends of an axis: left and right, or bottom and top. */
export type AxisBoundaries = 'periodic' | readonly [Boundary, Boundary]

export interface Problem {
  readonly grid: Grid
  readonly physics: Physics
  /** One entry for each dimension. */
  readonly boundaries: readonly AxisBoundaries[]
  /** Names and default values. */
  readonly parameters?: ParameterValues
  /** Makes the function that gives the conserved variables of a cell, from its number. */
  initial(parameters: ParameterValues): (cell: number) => ArrayLike<number>
  readonly initialStateParameters?: readonly string[]
  /** @defaultValue 1 */
  readonly order?: 1 | 2
  /** @defaultValue 'van-albada' */
  readonly limiter?: LimiterName
  /** Multiplies areas and volumes: the section of a duct, or the radius in axisymmetric flow. */
  crossSection?(at: Point): Term
}
