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
    const stepper = (await registry.create(INTEGRATOR, task.integrator)).stepper(model)
    const options = {
      check: stateCheck(model),
      onProgress: (steps: number) => onProgress?.(steps / task.grid.steps),
    }
    const run = (): Simulation => {
      const { result, seconds } = timed(() => {
        const initialState = new Float64Array(model.size)
        model.setParameters(parameters)
        model.initialState(initialState)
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
    return task.benchmark ? fastestOf(run) : run()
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
