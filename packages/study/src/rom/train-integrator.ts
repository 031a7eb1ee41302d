import { replayRuns } from '@subspan/basis'
import {
  InputError,
  type Integrator,
  type ProjectionTraining,
  type TrainedProjection,
  type Trajectory,
} from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import type { OnlineParts } from './parts'

/** Lets an integrator learn from the trained projection. Undefined for one that learns nothing. */
export async function trainIntegrator(
  linalg: Backend,
  parts: OnlineParts,
  training: ProjectionTraining,
  trained: TrainedProjection,
): Promise<unknown> {
  const { model, runs, grid } = training
  const basis = trained.basis ?? training.basis

  function replay(integrator: Integrator): Trajectory[] {
    const system = parts.projection.load(trained, { ...parts, model, grid, integrator })
    if (!('stepper' in system)) {
      throw new InputError(
        'This projection takes no time steps for the integrator to learn from.',
        {
          fix: 'Choose another integrator.',
        },
      )
    }
    const trajectories: Trajectory[] = []
    const setting = { basis, runs, grid: { ...grid, saveEvery: 1 } }
    replayRuns(linalg, setting, system, (trajectory) => trajectories.push(trajectory))
    return trajectories
  }

  return parts.integrator.train?.({ model, runs, basis, grid, replay })
}

/** The integrator of one window, with what it learnt there. */
export function loadIntegrator(integrator: Integrator, trained: unknown): Integrator {
  return trained === undefined ? integrator : (integrator.load?.(trained) ?? integrator)
}
