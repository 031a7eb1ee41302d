import {
  type Backend,
  type NewtonOptions,
  newton,
  rowColumns,
  type SolveStatus,
  type SparseMatrix,
  sparseIndex,
  sparseMatrix,
  sparseSolver,
} from '@subspan/linalg'
import * as z from 'zod'
import { MASS } from '../model/capabilities'
import { jacobianOf } from '../model/jacobian'
import { massOf } from '../model/mass'
import type { Model } from '../model/model'
import type { StepFailure, StepperHooks } from './integrator'

/** The case keys that every implicit integrator shares. */
export const newtonOptions = {
  tolerance: z
    .number()
    .positive()
    .default(1e-10)
    .describe("Newton's method stops at a step this small, relative to the state."),
  maxIterations: z.int().positive().default(30).describe('Newton iterations allowed in one solve.'),
}

export interface ImplicitSolver {
  /** Solves `massWeight M x - rateWeight f(time, x) = known`, from the guess in x. */
  solve(
    massWeight: number,
    rateWeight: number,
    time: number,
    known: Float64Array,
    x: Float64Array,
  ): StepFailure | undefined
  readonly iterations: number
}

const FAILURES: Record<SolveStatus, StepFailure | undefined> = {
  converged: undefined,
  unconverged: { status: 'unconverged', cause: 'the nonlinear solver reached its iteration limit' },
  singular: { status: 'diverged', cause: 'the Jacobian is singular or not finite' },
  'non-finite': { status: 'diverged', cause: 'the residual is not finite' },
}

export function failureOf(status: SolveStatus): StepFailure | undefined {
  return FAILURES[status]
}

/** Newton's method for the one equation behind implicit multistep, diagonally implicit and steady solves. */
export function implicitSolver(
  linalg: Backend,
  model: Model,
  options: NewtonOptions & StepperHooks = {},
): ImplicitSolver {
  const { size } = model
  const jacobian = jacobianOf(model)
  const mass = massOf(linalg, model)
  const rate = new Float64Array(size)
  const equation = { massWeight: 1, rateWeight: 1, time: 0, known: rate as Float64Array }
  let pencil: ReturnType<typeof createPencil> | undefined

  const solver = newton(
    {
      unknowns: size,
      equations: size,
      residual(x, out) {
        const { massWeight, rateWeight, time, known } = equation
        model.rate(time, x, rate)
        mass.apply(x, out)
        for (let i = 0; i < size; i++)
          out[i] = massWeight * out[i] - rateWeight * rate[i] - known[i]
      },
      correction(x, residual, out) {
        const slope = jacobian.at(equation.time, x)
        pencil ??= createPencil(linalg, model, slope)
        if (!pencil.factor(equation.massWeight, -equation.rateWeight, slope)) return false
        out.set(residual)
        pencil.solve(out)
        return true
      },
    },
    { ...options, onIteration: options.onResidual },
  )
  return {
    get iterations() {
      return solver.iterations
    },
    solve(massWeight, rateWeight, time, known, x) {
      equation.massWeight = massWeight
      equation.rateWeight = rateWeight
      equation.time = time
      equation.known = known
      return failureOf(solver.solve(x))
    },
  }
}

interface Pencil {
  factor(massWeight: number, jacobianWeight: number, jacobian: SparseMatrix): boolean
  solve(x: Float64Array): void
}

/** Factors weighted sums of M and J on the union of their patterns. */
function createPencil(linalg: Backend, model: Model, pattern: SparseMatrix): Pencil {
  const { size } = model
  const mass = MASS.of(model)?.matrix() ?? sparseIdentity(size)
  const sum = sparseMatrix(size, size, (i) => [...rowColumns(mass, i), ...rowColumns(pattern, i)])
  const massPositions = positionsIn(sum, mass)
  const jacobianPositions = positionsIn(sum, pattern)
  const solver = sparseSolver(linalg, sum)
  return {
    factor(massWeight, jacobianWeight, jacobian) {
      const { values } = sum
      values.fill(0)
      for (let k = 0; k < massPositions.length; k++)
        values[massPositions[k]] = massWeight * mass.values[k]
      for (let k = 0; k < jacobianPositions.length; k++)
        values[jacobianPositions[k]] += jacobianWeight * jacobian.values[k]
      return solver.factor(values)
    },
    solve: (x) => solver.solve(x),
  }
}

function sparseIdentity(size: number): SparseMatrix {
  const result = sparseMatrix(size, size, (i) => [i])
  result.values.fill(1)
  return result
}

function positionsIn(whole: SparseMatrix, part: SparseMatrix): Int32Array {
  const positions = new Int32Array(part.columns.length)
  for (let i = 0; i < part.rows; i++) {
    for (let k = part.rowStart[i]; k < part.rowStart[i + 1]; k++)
      positions[k] = sparseIndex(whole, i, part.columns[k])
  }
  return positions
}
