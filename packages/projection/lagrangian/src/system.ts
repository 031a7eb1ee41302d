import {
  firstOrderForm,
  interleavedFields,
  type Mechanics,
  type Model,
  type ParameterValues,
  type ProjectionSetting,
  SECOND_ORDER,
  type SteppingSystem,
} from '@subspan/core'
import {
  type Backend,
  type Matrix,
  matrix,
  type SparseMatrix,
  sparseMatrix,
  transpose,
} from '@subspan/linalg'

export interface ReducedMechanics extends Mechanics {
  setParameters(values: ParameterValues): void
}

/** A square matrix that stores every entry. */
export function fullMatrix(size: number): SparseMatrix {
  const all = Array.from({ length: size }, (_, j) => j)
  return sparseMatrix(size, size, () => all)
}

export function store(dense: Matrix, into: SparseMatrix): void {
  transpose(dense, matrix(into.rows, into.cols, into.values))
}

/** The reduced mechanics as a model, which every integrator can step. */
export function steppingSystem(
  linalg: Backend,
  mechanics: ReducedMechanics,
  { model, integrator }: ProjectionSetting,
): SteppingSystem {
  const { size } = mechanics
  const reduced: Model = {
    ...firstOrderForm(linalg, mechanics, mechanics.setParameters),
    fields: interleavedFields(['q'], 2 * size),
    parameters: model.parameters,
    initialState: (out) => out.fill(0),
    capabilities: [SECOND_ORDER.as(mechanics)],
  }
  reduced.setParameters(model.parameters)
  return { setParameters: reduced.setParameters, stepper: integrator.stepper(reduced) }
}
