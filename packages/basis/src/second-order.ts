// A second-order model's state is (q, q'). One set of modes for both keeps q' the rate of q.
import type { BasisTraining, TrainedBasis } from '@subspan/core'
import { column, type Matrix, matrix } from '@subspan/linalg'

/** diag(V, V) */
export function liftModes(modes: Matrix): Matrix {
  const lifted = matrix(2 * modes.rows, 2 * modes.cols)
  for (let j = 0; j < modes.cols; j++) {
    column(lifted, j).set(column(modes, j))
    column(lifted, modes.cols + j).set(column(modes, j), modes.rows)
  }
  return lifted
}

/** The upper half of each column. */
export function displacementsOf(states: Matrix): Matrix {
  const upper = matrix(states.rows / 2, states.cols)
  for (let j = 0; j < states.cols; j++)
    column(upper, j).set(column(states, j).subarray(0, upper.rows))
  return upper
}

/** Trains a basis on the displacements, and lets it serve for the velocities too. */
export function trainOnDisplacements(
  training: BasisTraining,
  train: (displacements: BasisTraining) => TrainedBasis,
): TrainedBasis {
  const size = training.model.size / 2
  const fields = training.model.fields.filter(({ offset }) => offset < size)
  const basis = train({
    ...training,
    model: { ...training.model, size, fields },
    runs: training.runs.map((run) => ({
      ...run,
      initialState: run.initialState.subarray(0, size),
      states: displacementsOf(run.states),
    })),
  })
  const { offset, scale } = basis
  const modes = liftModes(basis.modes)
  return {
    modes,
    dual: basis.dual === basis.modes ? modes : liftModes(basis.dual),
    offset: offset === 'initial' ? offset : Float64Array.from([...offset, ...offset.map(() => 0)]),
    ...(scale && { scale: Float64Array.from([...scale, ...scale]) }),
    spectra: basis.spectra,
    extended: (count) => liftModes(basis.extended(Math.ceil(count / 2))),
  }
}
