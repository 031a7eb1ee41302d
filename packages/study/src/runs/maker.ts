import { describeFailure, type Logger, type ParameterValues, type Registry } from '@subspan/core'
import type { Case } from '../case/resolve'
import type { FullRun } from '../results/simulation'
import { spunUpState } from '../simulation/case-runs'
import { describeParameters } from '../simulation/describe'
import { type SweepOptions, sweepWithinMemory } from '../simulation/sweep'

interface RunRequest {
  /** Whether a run is to be timed for a speed-up. */
  isTimed?(point: ParameterValues): boolean
  /** How many runs will be held together, which decides whether they stay on disk. */
  readonly planned?: number
}

/** One run for each point. A point is run again only to be timed. A run may have failed. */
export type RunMaker = (
  points: readonly ParameterValues[],
  request?: RunRequest,
) => Promise<FullRun[]>

interface MakerSetting extends Pick<RunRequest, 'planned'> {
  /** The end of the case's spin-up, if that has been run. */
  readonly start?: Float64Array
}

export function pointKey(point: ParameterValues): string {
  return JSON.stringify(point)
}

/** Simulates a case's full model. Its spin-up runs once, before the first point. */
export function runMaker(
  registry: Registry,
  study: Case,
  options: SweepOptions,
  setting: MakerSetting = {},
): RunMaker {
  const { model, integrator, grid } = study
  const made = new Map<string, FullRun>()
  const timed = new Set<string>()
  let initialState = setting.start
  return async (points, { isTimed, planned = 0 } = {}) => {
    const distinct = new Map(points.map((point) => [pointKey(point), point]))
    const missing = [...distinct.values()].filter(
      (point) => !(isTimed?.(point) ? timed : made).has(pointKey(point)),
    )
    if (missing.length > 0) initialState ??= await spunUpState(registry, study, options)
    const tasks = missing.map((parameters) => ({
      model,
      integrator,
      grid,
      parameters,
      ...(initialState && { initialState }),
      benchmark: isTimed?.(parameters) ?? false,
    }))
    const held = Math.max(planned, setting.planned ?? 0, made.size + tasks.length)
    const runs = await sweepWithinMemory(registry, tasks, options, held)
    for (const [k, { parameters, benchmark }] of tasks.entries()) {
      made.set(pointKey(parameters), runs[k])
      if (benchmark) timed.add(pointKey(parameters))
    }
    return points.map((point) => made.get(pointKey(point)) as FullRun)
  }
}

/** Leaves out, with a warning, the runs that failed at points which the user did not ask for. */
export function finishedOnly(logger: Logger, runs: readonly FullRun[]): FullRun[] {
  for (const { failure, parameters } of runs) {
    if (!failure) continue
    const point = describeParameters(parameters)
    logger.warn(
      `A run is left out: the full model at ${point} ${describeFailure(failure)}${failure.summary ? '' : '.'}`,
    )
  }
  return runs.filter(({ failure }) => !failure)
}

export function secondsOf(runs: readonly FullRun[]): number {
  return runs.reduce((sum, { seconds }) => sum + seconds, 0)
}
