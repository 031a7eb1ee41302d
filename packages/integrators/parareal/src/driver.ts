import type { DrivenProblem, Driver, Integrator, TimeGrid, Trajectory } from '@subspan/core'
import { column, columnRange, type Matrix, matrix } from '@subspan/linalg'
import { type Forecasts, forecast } from './forecasts'
import { type PararealResult, type Propagator, parareal, type Seeds, sweep } from './iteration'
import type { Coarse, Initialization } from './options'

export interface Plan {
  readonly intervals: readonly TimeGrid[]
  readonly tolerance: number
  readonly memory: number
  readonly initialization: Initialization
  readonly coarse: Coarse
  readonly fineIntegrator: Integrator
  readonly coarseIntegrator: Integrator
  readonly forecasts: Forecasts
}

export function pararealDriver(problem: DrivenProblem, plan: Plan): Driver {
  const { intervals, tolerance, memory, initialization, forecasts } = plan
  const marchFine = problem.marcher(plan.fineIntegrator)

  /** The states at the start of an interval and at the first fine steps. */
  function firstSteps(interval: number, state: Float64Array): Matrix | undefined {
    const run = marchFine(state, { ...intervals[interval], steps: memory, saveEvery: 1 })
    return run.failure ? undefined : run.states
  }

  const localForecast: Propagator = {
    cost: memory,
    across(interval, state) {
      const seen = firstSteps(interval, state)
      return seen && forecast(forecasts.local[interval], seen, new Float64Array(state.length))
    },
  }
  const needsStep = [initialization, plan.coarse].includes('step')
  const step = needsStep ? coarseStep(problem, plan) : localForecast
  const propagatorOf = (kind: Coarse): Propagator => (kind === 'step' ? step : localForecast)

  function seed(initial: Float64Array): Seeds {
    if (initialization !== 'global-forecast')
      return sweep(propagatorOf(initialization), initial, intervals.length)
    const seen = firstSteps(0, initial)
    const later = forecasts.global.map((weights) =>
      seen ? forecast(weights, seen, initial.slice()) : initial,
    )
    return { starts: [initial, ...later], cost: memory }
  }

  return (initial) => {
    const began = performance.now()
    const result = parareal(
      { intervals, tolerance, coarse: propagatorOf(plan.coarse), fine: problem.marchAll },
      seed(initial),
    )
    const trajectory = join(result, intervals)
    const seconds = (performance.now() - began) / 1000
    if (trajectory.failure) return trajectory
    const timeParallel = {
      intervals: intervals.length,
      threads: problem.threads,
      corrections: result.jumps.length - 1,
      jumps: result.jumps,
      modelledSpeedup: problem.grid.steps / result.criticalSteps,
      measuredSpeedup: result.legs.reduce((sum, leg) => sum + leg.seconds, 0) / seconds,
    }
    return { ...trajectory, timeParallel }
  }
}

function coarseStep(problem: DrivenProblem, { intervals, coarseIntegrator }: Plan): Propagator {
  const march = problem.marcher(coarseIntegrator)
  return {
    cost: 1,
    across(interval, state) {
      const grid = intervals[interval]
      const run = march(state, { ...grid, step: grid.step * grid.steps, steps: 1, saveEvery: 1 })
      return run.failure ? undefined : column(run.states, 1)
    },
  }
}

/** One trajectory. At a boundary it has the end of the earlier interval. */
function join({ legs, iterations }: PararealResult, intervals: readonly TimeGrid[]): Trajectory {
  const count = legs.reduce((sum, { times }) => sum + times.length - 1, 1)
  const times = new Float64Array(count)
  const states = matrix(legs[0].states.rows, count)
  let next = 0
  for (const [k, leg] of legs.entries()) {
    const skipped = k === 0 ? 0 : 1
    times.set(leg.times.subarray(skipped), next)
    states.data.set(columnRange(leg.states, skipped, leg.states.cols).data, next * states.rows)
    next += leg.times.length - skipped
  }
  const { failure } = legs[legs.length - 1]
  const before = intervals.slice(0, legs.length - 1).reduce((sum, { steps }) => sum + steps, 0)
  const limited = legs.reduce((sum, leg) => sum + (leg.limited ?? 0), 0)
  return {
    times,
    states,
    iterations,
    ...(failure && { failure: { ...failure, step: before + failure.step } }),
    ...(limited > 0 && { limited }),
  }
}
