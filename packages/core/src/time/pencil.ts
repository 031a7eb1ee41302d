import {
  type Backend,
  gmres,
  incompleteLu,
  rowColumns,
  type SparseMatrix,
  type SparsePattern,
  sparseApply,
  sparseIdentity,
  sparseIndex,
  sparseMatrix,
  sparseSolver,
} from '@subspan/linalg'
import { MASS } from '../model/capabilities'
import type { Model } from '../model/model'
import type { StepFailure } from './integrator'

export interface LinearSolverOptions {
  /** @defaultValue 'direct' */
  readonly linearSolver?: 'direct' | 'gmres' | 'jacobian-free'
  /** Of GMRES, relative to the right-hand side. @defaultValue 1e-4 */
  readonly linearTolerance?: number
}

/** Solves with weighted sums of the mass matrix and the Jacobian. */
export interface Pencil {
  /** Whether factoring costs many solves, so that keeping the factors pays. */
  readonly costlyToFactor: boolean
  factor(
    massWeight: number,
    jacobianWeight: number,
    jacobian: SparseMatrix,
  ): StepFailure | undefined
  solve(rhs: Float64Array, out: Float64Array): StepFailure | undefined
}

export const SINGULAR: StepFailure = {
  status: 'diverged',
  cause: 'the Jacobian is singular or not finite',
}
const NO_PRECONDITIONER: StepFailure = {
  status: 'unconverged',
  cause: 'ILU(0) met a zero or non-finite pivot; try linearSolver: direct',
}
export const GMRES_STALLED: StepFailure = {
  status: 'unconverged',
  cause: 'GMRES did not reach its tolerance; try a smaller step or linearSolver: direct',
}

/** Factoring is costly from this size on, unless the matrix is a narrow band. */
const LARGE_SYSTEM = 2000
const NARROW_BAND = 16

export function createPencil(
  linalg: Backend,
  model: Model,
  pattern: SparsePattern,
  { linearSolver = 'direct', linearTolerance = 1e-4 }: LinearSolverOptions,
): Pencil {
  const { sum, update } = weightedSum(
    MASS.of(model)?.matrix() ?? sparseIdentity(model.size),
    pattern,
  )
  const direct = linearSolver === 'direct'
  const factors = direct ? sparseSolver(linalg, sum) : incompleteLu(sum)
  const iterative = direct
    ? undefined
    : gmres(
        {
          size: sum.rows,
          apply: (x, out) => sparseApply(sum, x, out),
          precondition: factors.solve,
        },
        { tolerance: linearTolerance },
      )
  const factored = {
    massWeight: Number.NaN,
    jacobianWeight: Number.NaN,
    jacobian: new Float64Array(pattern.columns.length),
  }
  return {
    costlyToFactor: direct && sum.rows >= LARGE_SYSTEM && !isNarrow(sum),
    factor(massWeight, jacobianWeight, jacobian) {
      // A linear model gives the same matrix at every step.
      const sameWeights =
        massWeight === factored.massWeight && jacobianWeight === factored.jacobianWeight
      if (sameWeights && areEqual(jacobian.values, factored.jacobian)) return undefined
      update(massWeight, jacobianWeight, jacobian.values)
      const regular = factors.factor(sum.values)
      factored.massWeight = regular ? massWeight : Number.NaN
      factored.jacobianWeight = jacobianWeight
      factored.jacobian.set(jacobian.values)
      if (regular) return undefined
      return direct ? SINGULAR : NO_PRECONDITIONER
    },
    solve(rhs, out) {
      if (iterative)
        return iterative.solve(rhs, out.fill(0)) === 'converged' ? undefined : GMRES_STALLED
      out.set(rhs)
      factors.solve(out)
      return undefined
    },
  }
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false
  return true
}

function isNarrow({ rows, rowStart, columns }: SparsePattern): boolean {
  for (let i = 0; i < rows; i++) if (i - columns[rowStart[i]] > NARROW_BAND) return false
  return true
}

interface WeightedSum {
  /** On the union of the two patterns. */
  readonly sum: SparseMatrix
  update(massWeight: number, jacobianWeight: number, jacobian: Float64Array): void
}

function weightedSum(mass: SparseMatrix, pattern: SparsePattern): WeightedSum {
  const { rows, cols, rowStart, columns } = pattern
  const withinJacobian = positionsIn(pattern, mass)
  const fits = !withinJacobian.includes(-1)
  const sum = fits
    ? { rows, cols, rowStart, columns, values: new Float64Array(columns.length) }
    : sparseMatrix(rows, cols, (i) => [...rowColumns(mass, i), ...rowColumns(pattern, i)])
  const massPositions = fits ? withinJacobian : positionsIn(sum, mass)
  const jacobianPositions = fits ? undefined : positionsIn(sum, pattern)
  return {
    sum,
    update(massWeight, jacobianWeight, jacobian) {
      const { values } = sum
      const masses = mass.values
      if (jacobianPositions) {
        values.fill(0)
        for (let k = 0; k < jacobian.length; k++)
          values[jacobianPositions[k]] = jacobianWeight * jacobian[k]
      } else {
        for (let k = 0; k < values.length; k++) values[k] = jacobianWeight * jacobian[k]
      }
      for (let k = 0; k < masses.length; k++) values[massPositions[k]] += massWeight * masses[k]
    },
  }
}

function positionsIn(whole: SparsePattern, part: SparsePattern): Int32Array {
  const positions = new Int32Array(part.columns.length)
  for (let i = 0; i < part.rows; i++) {
    for (let k = part.rowStart[i]; k < part.rowStart[i + 1]; k++)
      positions[k] = sparseIndex(whole, i, part.columns[k])
  }
  return positions
}
