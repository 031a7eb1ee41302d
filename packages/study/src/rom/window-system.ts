import {
  InputError,
  type Integrator,
  type LegPool,
  type Model,
  type ReducedSystem,
  type Registry,
} from '@subspan/core'
import { drivenSystem, type Marcher } from '../simulation/legs'
import type { TrainedWindow } from './data'
import { marchSystem } from './online-window'
import type { OnlineParts } from './parts'
import { loadIntegrator } from './train-integrator'

/** One window's reduced equations under any integrator. */
export function reducedMarcher(
  parts: OnlineParts,
  model: Model,
  { projection, grid, largestNorm }: TrainedWindow,
  integrator: Integrator,
): Marcher {
  const system = parts.projection.load(projection, { ...parts, integrator, model, grid })
  if (!('stepper' in system)) {
    throw new InputError('This projection takes no time steps for the integrator to order.', {
      fix: 'Choose another integrator.',
    })
  }
  return {
    setParameters: (values) => system.setParameters(values),
    run: (state, leg) => marchSystem(system, state, leg, largestNorm),
  }
}

/** The online equations of the window at this position, under its own integrator. */
export function windowSystem(
  registry: Registry,
  { parts, model, pool }: { parts: OnlineParts; model: Model; pool?: LegPool },
  window: TrainedWindow,
  position: number,
): ReducedSystem {
  const { grid, askedTimes } = window
  const integrator = loadIntegrator(parts.integrator, window.integrator)
  const driven = drivenSystem(registry, {
    integrator,
    grid,
    window: position,
    pool,
    marcherUnder: (other) => reducedMarcher(parts, model, window, other),
  })
  return (
    driven ??
    parts.projection.load(window.projection, { ...parts, integrator, model, grid, askedTimes })
  )
}
