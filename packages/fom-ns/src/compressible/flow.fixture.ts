import { createRegistry, INTEGRATOR, MODEL, march, STEADY_GRID } from '@subspan/core'
import steady from '@subspan/integrator-steady'
import fomNs from '../index'

const registry = createRegistry([fomNs, steady])

export const createModel = (options) => registry.create(MODEL, options)

export function evaluate(size: number, fill: (out: Float64Array) => void) {
  const out = new Float64Array(size)
  fill(out)
  return out
}

export async function solveSteady(model) {
  const stepper = (await registry.create(INTEGRATOR, 'steady')).stepper(model)
  const { states, iterations, failure } = march(
    stepper,
    evaluate(model.size, model.initialState),
    STEADY_GRID,
  )
  if (failure) throw new Error(failure.cause)
  return { state: states.data, iterations }
}

export const largest = (values) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0)
