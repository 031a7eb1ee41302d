import type { ParameterValues } from '@subspan/core'
import type { Axis, StructuredGrid } from './grid'
import type { LimiterName } from './scheme/limiters'
import type { SymbolicTerm } from './symbolic/term'

/** The conserved variables of one cell, in the order of the fields. */
export type CellState = readonly SymbolicTerm[]

/** Where a pointwise function is evaluated. */
export interface GridPoint {
  /** `x`, `y` (0 in 1D), `t` and the parameters, ready to be the scope of a formula. */
  readonly scope: Readonly<Record<string, SymbolicTerm>>
}

export interface Cell extends GridPoint {
  readonly volume: SymbolicTerm
}

/** The midpoint of a face. */
export interface GridFace extends GridPoint {
  readonly axis: Axis
  /** Of unit length, with one entry for each dimension; from left to right, or out of the domain. */
  readonly normal: readonly SymbolicTerm[]
  /** The centres on its two sides; beyond a boundary, that of the cell inside turned about the face. */
  readonly neighbours: readonly [GridPoint, GridPoint]
  /** From one of those centres to the other, along the normal. */
  readonly spacing: SymbolicTerm
}

/** The diffusive part of the flux, stated pointwise. */
export interface ViscousFlux {
  /** The quantities whose gradients the flux needs. */
  variables(state: CellState, at: GridPoint): readonly SymbolicTerm[]
  /** What is added to the flux along the normal. `gradients[k]` is that of `variables[k]`. */
  flux(
    variables: readonly SymbolicTerm[],
    gradients: readonly (readonly SymbolicTerm[])[],
    face: GridFace,
  ): readonly SymbolicTerm[]
  /** The largest diffusion coefficient, for the stability limit. */
  diffusivity(state: CellState, face: GridFace): SymbolicTerm
}

/** A quantity that is positive in every possible state. */
export interface Positive {
  readonly name: string
  /** The field to blame. */
  readonly field: string
  readonly value: SymbolicTerm
}

/** Other variables for the state of a cell. The transforms must not depend on time. */
export interface Variables {
  readonly names: readonly string[]
  /** Whether they are the gradient of a convex entropy. */
  readonly symmetrizes?: boolean
  fromState(state: CellState, at: GridPoint): readonly SymbolicTerm[]
  toState(variables: readonly SymbolicTerm[], at: GridPoint): CellState
  /** What must be positive for `toState` to make sense. */
  positive?(variables: readonly SymbolicTerm[], at: GridPoint): readonly Positive[]
}

/**
 * dU/dt + div F = S, stated pointwise. Each function is called a few times, on terms, to build the
 * kernels and their derivatives; none runs in a time step.
 */
export interface PointwisePhysics {
  readonly fields: readonly string[]
  /** The fields that are components of one vector, by its name. */
  readonly vectors?: Readonly<Record<string, readonly string[]>>
  /** The numerical flux along the normal. */
  flux(left: CellState, right: CellState, face: GridFace): readonly SymbolicTerm[]
  /** The largest wave speed along the normal, for the stability limit. */
  waveSpeed(state: CellState, face: GridFace): SymbolicTerm
  /** The variables to reconstruct at second order. @defaultValue the conserved ones */
  readonly reconstruction?: {
    variables(state: CellState, at: GridPoint): readonly SymbolicTerm[]
    state(variables: readonly SymbolicTerm[], at: GridPoint): CellState
  }
  /** Sets of variables that a reduced model may work in, by name. */
  readonly variables?: Readonly<Record<string, Variables>>
  readonly viscosity?: ViscousFlux
  source?(state: CellState, cell: Cell): readonly SymbolicTerm[]
  positive?(state: CellState, at: GridPoint): readonly Positive[]
}

/** The condition on one side of a grid. The normals of its faces point out of the domain. */
export interface GridBoundary {
  /** The state beyond the face, which the numerical flux takes as its right state. */
  ghost(inside: CellState, face: GridFace): CellState
  /** The state on the face, if it is prescribed: slopes and gradients then use it, not the ghost. */
  value?(inside: CellState, face: GridFace): CellState
  /** The whole outward flux, viscous part included, from the state of the cell inside. */
  flux?(inside: CellState, face: GridFace): readonly SymbolicTerm[]
}

/** The two ends of an axis: left and right, or bottom and top. */
export type AxisBoundaries = 'periodic' | readonly [GridBoundary, GridBoundary]

/** All that `finiteVolumeModel` builds a model from. */
export interface FiniteVolumeProblem {
  readonly grid: StructuredGrid
  readonly physics: PointwisePhysics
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
  crossSection?(at: GridPoint): SymbolicTerm
}
