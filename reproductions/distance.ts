import type { ParameterValues } from '@subspan/core'
import { columnRange, distance, norm } from '@subspan/linalg'
import type { ReducedModel } from '@subspan/study'

/** The relative Frobenius distance of two reduced models after the first state; null if one fails. */
export function distanceBetween(
  rom: ReducedModel,
  reference: ReducedModel,
  parameters?: ParameterValues,
): number | null {
  const [ours, theirs] = [rom, reference].map((model) => {
    const prediction = model.predict(parameters)
    if (prediction.status !== 'ok') return undefined
    const states = model.states(prediction)
    return columnRange(states, 1, states.cols).data
  })
  return ours && theirs ? distance(ours, theirs) / norm(theirs) : null
}
