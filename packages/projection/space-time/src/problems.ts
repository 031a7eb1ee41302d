// The nonlinear problems for the space-time coordinates y that evaluate every step.
import {
  addScaled,
  type Backend,
  column,
  type Matrix,
  matrix,
  type NewtonProblem,
  transpose,
} from '@subspan/linalg'
import { BandSum } from './band-sum'
import { contract } from './factors'
import type { SpaceTimeResidual } from './residual'

function solveInto(linalg: Backend, a: Matrix, b: Float64Array, out: Float64Array): boolean {
  const solution = linalg.solve(a, matrix(b.length, 1, b))
  if (solution) out.set(solution.data)
  return solution !== undefined
}

/** Minimises |r(y)| over every step, by normal equations summed step by step: eq. (4.5)-(4.8). */
export function leastSquaresProblem(linalg: Backend, residual: SpaceTimeResidual): NewtonProblem {
  const { factors, modes, depth, values } = residual
  return {
    unknowns: factors.space.length,
    equations: values.data.length,
    residual: (weights, out) => out.set(residual.evaluate(weights).data),
    correction(_weights, _residual, out) {
      // J^T J = L + L^T, where L has the blocks below the diagonal and half of those on it.
      const lower = new BandSum(linalg, factors, modes, depth)
      const gradient = matrix(modes, factors.temporal.rows)
      const joined = matrix(values.rows, (depth + 1) * modes + 1)
      const last = joined.cols - 1
      residual.linearize(({ index, level, blocks }) => {
        joined.data.set(blocks.data)
        joined.data.set(column(values, index), last * joined.rows)
        const products = linalg.multiply(joined, joined, { transposeA: true })
        const slopes = column(products, last)
        const lags = blocks.cols / modes
        for (let lag = 0; lag < lags; lag++) {
          const slope = slopes.subarray(lag * modes, (lag + 1) * modes)
          addScaled(column(gradient, level - lag), 1, slope)
          for (let other = lag; other < lags; other++)
            lower.add(level - lag, other - lag, other === lag ? 0.5 : 1, [products, lag, other])
        }
      })
      const normal = lower.finish()
      addScaled(normal.data, 1, transpose(normal).data)
      return solveInto(linalg, normal, contract(factors, gradient), out)
    },
  }
}

/** P^T r(y) = 0, for equations that are already tested in space: Remark 4.4. */
export function galerkinProblem(linalg: Backend, residual: SpaceTimeResidual): NewtonProblem {
  const { factors, modes, depth } = residual
  const byLevel = matrix(modes, factors.temporal.rows)
  return {
    unknowns: factors.space.length,
    equations: factors.space.length,
    residual(weights, out) {
      byLevel.data.set(residual.evaluate(weights).data, modes)
      contract(factors, byLevel, out)
    },
    correction(_weights, tested, out) {
      const jacobian = new BandSum(linalg, factors, modes, depth)
      residual.linearize(({ level, blocks }) => {
        for (let lag = 0; lag < blocks.cols / modes; lag++)
          jacobian.add(level, lag, 1, [blocks, 0, lag])
      })
      return solveInto(linalg, jacobian.finish(), tested, out)
    },
  }
}
