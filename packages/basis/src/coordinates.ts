import type { Basis, TrainingRun } from '@subspan/core'
import { addScaled, type Backend, column, copyMatrix, type Matrix } from '@subspan/linalg'
import { offsetFor } from './snapshots'

type Origin = Pick<TrainingRun, 'initialState'>

function shift(states: Matrix, sign: number, offset: Float64Array): Matrix {
  for (let j = 0; j < states.cols; j++) addScaled(column(states, j), sign, offset)
  return states
}

/** The coordinates that best fit each state: dual^T (x - offset). */
export function encode(linalg: Backend, basis: Basis, states: Matrix, origin: Origin): Matrix {
  return linalg.multiply(basis.dual, shift(copyMatrix(states), -1, offsetFor(basis, origin)), {
    transposeA: true,
  })
}

/** The state at each column of coordinates: offset + modes q. */
export function decode(linalg: Backend, basis: Basis, coordinates: Matrix, origin: Origin): Matrix {
  return shift(linalg.multiply(basis.modes, coordinates), 1, offsetFor(basis, origin))
}
