import {
  type Executor,
  INTEGRATOR,
  MODEL,
  march,
  type Registry,
  type Simulation,
  type SimulationTask,
  stateCheck,
} from '@subspan/core'
import { completeParameters } from '../case/points'
import { evaluateOutputs } from './outputs'
import { findUnstableStep } from './step-limit'
import { fastestOf, timed } from './timing'

/** Runs the full model once, on this thread. Parameters left out take the model's values. */
export async function simulate(
  registry: Registry,
  task: SimulationTask,
  onProgress?: (share: number) => void,
): Promise<Simulation> {
  const model = await registry.create(MODEL, task.model)
  try {
    const parameters = completeParameters(model.parameters, task.parameters)
    const integrator = await registry.create(INTEGRATOR, task.integrator)
    const stepper = integrator.stepper(model)
    const options = {
      check: stateCheck(model),
      onProgress: (steps: number) => onProgress?.(steps / task.grid.steps),
    }
    const run = (): Simulation => {
      const { result, seconds } = timed(registry, () => {
        const initialState = new Float64Array(model.size)
        model.setParameters(parameters)
        if (task.initialState) initialState.set(task.initialState)
        else model.initialState(initialState)
        const trajectory = march(stepper, initialState, task.grid, options)
        return {
          ...trajectory,
          parameters,
          initialState,
          outputs: evaluateOutputs(model, trajectory),
        }
      })
      return { ...result, seconds }
    }
    const result = task.benchmark ? fastestOf(run) : run()
    const unstableStep = findUnstableStep(model, integrator, task.grid, result)
    return { ...result, ...(unstableStep && { unstableStep }) }
  } finally {
    model.dispose?.()
  }
}

/** Runs tasks one after another on this thread. */
export function serialExecutor(registry: Registry): Executor {
  return {
    async run(tasks, listener) {
      for (const [index, task] of tasks.entries()) {
        await listener.onResult(
          index,
          await simulate(registry, task, (share) => listener.onProgress(index, share)),
        )
      }
    },
  }
}
