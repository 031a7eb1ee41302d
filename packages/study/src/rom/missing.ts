import { MISSING_ENTRIES, type Model } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import type { Prediction } from './prediction'
import type { ReducedModel } from './reduced-model'

/** Writes a value over the entries of each state that the model has none for. */
export function fillMissing(model: Model, states: Matrix, value: number): Matrix {
  const missing = MISSING_ENTRIES.of(model)
  for (let j = 0; missing && j < states.cols; j++) {
    for (const entry of missing) states.data[entry + j * states.rows] = value
  }
  return states
}

/** A prediction's states as runs hold theirs, with 0 for what is missing, so that the two can be compared. */
export function comparableStates(
  rom: ReducedModel,
  prediction: Prediction,
  times?: Float64Array,
): Matrix {
  return fillMissing(rom.model, rom.states(prediction, times), 0)
}
