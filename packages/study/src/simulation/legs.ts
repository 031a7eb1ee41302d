// Running an integrator that orders the steps itself, such as one that is parallel in time.
import {
  type Integrator,
  type LegPool,
  type LegTask,
  type Model,
  march,
  type OneShotSystem,
  type ParameterValues,
  type Registry,
  stateCheck,
  type TimedTrajectory,
  type TimeGrid,
  type Trajectory,
} from '@subspan/core'
import { timed } from './timing'

/** A full or reduced model under one integrator. */
export interface Marcher {
  setParameters(values: ParameterValues): void
  run(state: Float64Array, grid: TimeGrid): Trajectory
}

export function fullMarcher(model: Model, integrator: Integrator): Marcher {
  const stepper = integrator.stepper(model)
  const check = stateCheck(model)
  return {
    setParameters: (values) => model.setParameters(values),
    run: (state, grid) => march(stepper, state, grid, { check }),
  }
}

export function runLeg(registry: Registry, marcher: Marcher, task: LegTask): TimedTrajectory {
  const { result, seconds } = timed(registry, () => {
    marcher.setParameters(task.parameters)
    return marcher.run(task.state, task.grid)
  })
  return { ...result, seconds }
}

export interface DrivenSetting {
  readonly integrator: Integrator
  readonly grid: TimeGrid
  readonly window: number
  readonly pool?: LegPool
  marcherUnder(integrator: Integrator): Marcher
}

export interface DrivenSystem extends OneShotSystem {
  solve(initial: Float64Array): Trajectory
}

/** The model under the integrator's driver; undefined if it has none. */
export function drivenSystem(
  registry: Registry,
  { integrator, grid, window, pool, marcherUnder }: DrivenSetting,
): DrivenSystem | undefined {
  if (!integrator.drive) return undefined
  const own = marcherUnder(integrator)
  const marchers: Marcher[] = []
  let parameters: ParameterValues = {}
  const solve = integrator.drive({
    grid,
    threads: pool?.threads ?? 1,
    marcher(other) {
      const marcher = marcherUnder(other)
      marchers.push(marcher)
      return marcher.run
    },
    marchAll(legs) {
      const tasks = legs.map((leg) => ({ ...leg, parameters, window }))
      return pool ? pool.run(tasks) : tasks.map((task) => runLeg(registry, own, task))
    },
  })
  return {
    setParameters(values) {
      parameters = values
      for (const marcher of marchers) marcher.setParameters(values)
    },
    solve,
  }
}
