import { equationWeights } from '@subspan/basis'
import { type Basis, stateAt, type TimeGrid, type TrainingRun } from '@subspan/core'
import { type Backend, column, type Matrix, matrix, scaleRows } from '@subspan/linalg'
import { lessFirstColumn } from './factors'
import type { Histories } from './temporal'

/** A run's values at every level of the grid, less the first; linear between its saved times. */
function historyOn(grid: TimeGrid, times: Float64Array, states: Matrix): Matrix {
  const history = matrix(states.rows, grid.steps + 1)
  for (let n = 0; n <= grid.steps; n++)
    stateAt({ times, states }, grid.start + n * grid.step, column(history, n))
  return lessFirstColumn(history)
}

/** The training runs as changes from their first state, in the coordinates dual^T x. */
export function stateHistories(
  linalg: Backend,
  { basis, runs, grid }: { basis: Basis; runs: readonly TrainingRun[]; grid: TimeGrid },
  dual: Matrix = basis.dual,
): Histories {
  return {
    coordinates: runs.map(({ times, states }) =>
      historyOn(grid, times, linalg.multiply(dual, states, { transposeA: true })),
    ),
    whole: () =>
      runs.map(({ times, states }) =>
        scaleRows(historyOn(grid, times, states), equationWeights(basis)),
      ),
  }
}
