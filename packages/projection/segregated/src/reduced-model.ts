import {
  ADMISSIBILITY,
  type FieldEquation,
  InputError,
  type Model,
  SEGREGATED,
  type SegregatedStep,
  type TrainedProjection,
  type Violation,
} from '@subspan/core'
import {
  type Backend,
  type Matrix,
  matrix,
  type SparseSolver,
  sparseMatrix,
  transpose,
} from '@subspan/linalg'
import { type FieldModes, FieldSpace } from './field-space'

export interface TrainedSegregated extends TrainedProjection {
  readonly fields: readonly FieldModes[]
  readonly offset: Float64Array | 'initial'
}

export interface Accelerations {
  /** From this time on, the matrices are projected in every second sweep only. */
  readonly freezeAfter?: number
  /** In place of LU. It gets the matrix row by row. */
  readonly solver?: (size: number) => SparseSolver
  /** Sees each matrix that is projected, and the time that its step is to reach. */
  readonly onMatrix?: (field: string, time: number, projected: Matrix) => void
}

export interface SegregatedModel extends Model {
  /** Why the state at these coordinates is impossible, if the full model can tell. */
  violation(coordinates: Float64Array): Violation | undefined
}

/**
 * The small segregated model (Phi^T K Phi) dq = Phi^T r, with K and r assembled from the rebuilt
 * fields. A sweep costs O(N m^2).
 *
 * Cizmas et al., "Acceleration techniques for reduced-order models based on proper orthogonal
 * decomposition", eqs. (14)-(24). Every equation is solved for a correction here, so a frozen
 * matrix slows the sweeps but does not move their limit.
 */
export function segregatedModel(
  linalg: Backend,
  model: Model,
  trained: TrainedSegregated,
  { freezeAfter = Number.POSITIVE_INFINITY, solver, onMatrix }: Accelerations = {},
): SegregatedModel {
  const spaces = model.fields.flatMap((field) =>
    trained.fields
      .filter(({ name }) => name === field.name)
      .map((modes) => new FieldSpace(linalg, field, modes)),
  )
  const origin = new Float64Array(model.size)
  const state = new Float64Array(model.size)
  const changes = new Float64Array(model.size)
  const admissibility = ADMISSIBILITY.of(model)
  const clock = { freezes: false, end: 0, steps: 0 }

  function decode(coordinates: Float64Array): Float64Array {
    for (const space of spaces) space.decode(coordinates, origin, state)
    return state
  }

  function projectCoupling(
    { coupling, field }: FieldEquation,
    space: FieldSpace,
  ): FieldEquation['coupling'] {
    if (!coupling) return undefined
    const moved = spaces.filter(({ full }) =>
      coupling.fields.some(({ name }) => name === full.name),
    )
    const lifted = new Float64Array(field.count)
    return {
      fields: moved.map(({ reduced }) => reduced),
      add(correction, out) {
        space.operator.apply(correction, lifted)
        coupling.add(lifted, changes)
        for (const other of moved) other.absorb(changes, out)
      },
    }
  }

  /** `skipped` are the equations just before it whose fields have no modes; it may build on them. */
  function projectEquation(
    equation: FieldEquation,
    space: FieldSpace,
    skipped: readonly FieldEquation[],
  ): FieldEquation {
    const { name, count } = space.reduced
    const dense = sparseMatrix(count, count, () => Array.from({ length: count }, (_, j) => j))
    const byRows = matrix(count, count, dense.values)
    const projected = matrix(count, count)
    const residual = new Float64Array(count)
    let reusableInStep = -1
    return {
      field: space.reduced,
      matrix: dense,
      residual,
      assemble(coordinates) {
        decode(coordinates)
        for (const earlier of skipped) earlier.assemble(state)
        equation.assemble(state)
        space.operator.applyTransposed(equation.residual, residual)
        if (reusableInStep === clock.steps) {
          reusableInStep = -1
          return 'frozen'
        }
        if (clock.freezes) reusableInStep = clock.steps
        space.project(equation.matrix, projected)
        onMatrix?.(name, clock.end, projected)
        transpose(projected, byRows)
        return 'rebuilt'
      },
      magnitude: (coordinates) => equation.magnitude(decode(coordinates)),
      coupling: projectCoupling(equation, space),
      solver: solver?.(count),
    }
  }

  function step(): SegregatedStep {
    const full = SEGREGATED.require(model)()
    const skipped: FieldEquation[] = []
    const equations: FieldEquation[] = []
    for (const equation of full.equations) {
      const space = spaces.find(({ reduced }) => reduced.name === equation.field.name)
      if (space) equations.push(projectEquation(equation, space, skipped.splice(0)))
      else skipped.push(equation)
    }
    return {
      equations,
      begin(time, length, previous) {
        clock.steps++
        clock.freezes = time + 1e-6 * length >= freezeAfter
        clock.end = time + length
        full.begin(time, length, decode(previous))
      },
    }
  }

  const setParameters: Model['setParameters'] = (values) => {
    model.setParameters(values)
    if (trained.offset === 'initial') model.initialState(origin)
    else origin.set(trained.offset)
    state.set(origin)
    for (const space of spaces) space.forget()
  }

  setParameters(model.parameters)
  return {
    size: spaces.reduce((sum, { reduced }) => sum + reduced.count, 0),
    fields: spaces.map(({ reduced }) => reduced),
    parameters: model.parameters,
    setParameters,
    initialState: (out) => out.fill(0),
    rate() {
      throw new InputError('A segregated reduced model has no right-hand side.')
    },
    violation: (coordinates) => admissibility?.check(decode(coordinates)),
    capabilities: [SEGREGATED.as(step)],
  }
}
