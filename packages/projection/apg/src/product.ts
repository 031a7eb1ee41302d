import type { RestrictedModel } from '@subspan/basis'
import { jacobianActionOf } from '@subspan/core'
import { matrix, norm } from '@subspan/linalg'
import type { Options } from './options'

/** Sets `out` to (df/dx) `direction` at the restricted model's state, where f is `rate`. */
export function jacobianProduct(
  restricted: RestrictedModel,
  { product, epsilon }: Options,
  { rate, direction, out }: Record<'rate' | 'direction' | 'out', Float64Array>,
): (time: number) => void {
  const { dynamics, state } = restricted
  if (product === 'exact') {
    const action = jacobianActionOf(dynamics)
    const block = matrix(direction.length, 1, direction)
    const result = matrix(out.length, 1, out)
    return (time) => action.apply(time, state, block, result)
  }
  const shifted = new Float64Array(state.length)
  return (time) => {
    // Relative to the state, so that it serves in any units.
    const step = (epsilon * (norm(state) || 1)) / (norm(direction) || 1)
    for (let i = 0; i < shifted.length; i++) shifted[i] = state[i] + step * direction[i]
    dynamics.rate(time, shifted, out)
    const inverse = 1 / step
    for (let i = 0; i < out.length; i++) out[i] = (out[i] - rate[i]) * inverse
  }
}
