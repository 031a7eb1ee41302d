import { CONSTRAINT, InputError, MASS, type Model, massOf } from '@subspan/core'
import {
  addScaled,
  type Backend,
  type Matrix,
  type Operator,
  rowColumns,
  sparseIndex,
  sparseMatrix,
  sparseSolver,
} from '@subspan/linalg'

/** Overwrites f with the part of dx/dt that the modes miss: M^-1 f - modes test^T f. */
export function fineScales(
  linalg: Backend,
  model: Model,
  modes: Matrix,
  test: Operator,
): (rate: Float64Array) => void {
  const solveMass = massSolver(linalg, model)
  const trial = linalg.operator(modes)
  const coordinates = new Float64Array(modes.cols)
  const coarse = new Float64Array(modes.rows)
  return (rate) => {
    test.applyTransposed(rate, coordinates)
    trial.apply(coordinates, coarse)
    solveMass(rate)
    addScaled(rate, -1, coarse)
  }
}

/** Under a constraint, its equations and multipliers are dropped, and prescribed values stay put. */
function massSolver(linalg: Backend, model: Model): (rate: Float64Array) => void {
  const constraint = CONSTRAINT.of(model)
  if (!constraint) {
    const mass = massOf(linalg, model)
    return (rate) => mass.solve(rate)
  }
  const { isFixed, multipliers } = constraint
  const isHeld = (row: number): boolean => row >= multipliers.offset || isFixed[row] === 1
  const mass = MASS.require(model).matrix()
  const regular = sparseMatrix(model.size, model.size, (i) =>
    isHeld(i) ? [i] : rowColumns(mass, i),
  )
  for (let i = 0; i < model.size; i++) {
    for (const j of rowColumns(regular, i))
      regular.values[sparseIndex(regular, i, j)] = isHeld(i)
        ? 1
        : mass.values[sparseIndex(mass, i, j)]
  }
  const solver = sparseSolver(linalg, regular)
  if (!solver.factor(regular.values)) throw new InputError("The model's mass matrix is singular.")
  return (rate) => {
    for (let i = 0; i < rate.length; i++) if (isHeld(i)) rate[i] = 0
    solver.solve(rate)
  }
}
