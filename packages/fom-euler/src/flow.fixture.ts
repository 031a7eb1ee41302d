import { createRegistry, INTEGRATOR, MODEL, march, stateCheck } from '@subspan/core'
import multistep from '@subspan/integrator-multistep'
import rungeKutta from '@subspan/integrator-runge-kutta'
import fomEuler from './index'

export const registry = createRegistry([fomEuler, multistep, rungeKutta])

export const createModel = (options) => registry.create(MODEL, options)

export function initialState(model) {
  const state = new Float64Array(model.size)
  model.initialState(state)
  return state
}

export function rateOf(model, state, time = 0) {
  const rate = new Float64Array(model.size)
  model.rate(time, state, rate)
  return rate
}

export async function run(model, integrator, end, steps, saveEvery = steps) {
  const stepper = (await registry.create(INTEGRATOR, integrator)).stepper(model)
  const grid = { start: 0, step: end / steps, steps, saveEvery, steady: false }
  const trajectory = march(stepper, initialState(model), grid, { check: stateCheck(model) })
  return { ...trajectory, last: trajectory.states.data.slice(-model.size) }
}

export const largest = (values) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0)
