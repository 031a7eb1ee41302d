import {
  InputError,
  type ParameterValues,
  type PartSpec,
  type Registry,
  SOLVER,
  type Solver,
  type SolverRun,
} from '@subspan/core'
import { type JobKind, runJobs } from '../jobs'
import { describeParameters } from '../simulation/describe'
import type { SweepOptions } from '../simulation/sweep'

interface SolverTask {
  readonly spec: PartSpec
  /** It keeps a job that was stored for an earlier template from passing for this one. */
  readonly digest: string
  readonly parameters: ParameterValues
  readonly within: string
}

export const SOLVER_JOB: JobKind<SolverTask, SolverRun> = {
  name: 'solver',
  label({ parameters }) {
    const point = describeParameters(parameters)
    return `the solver${point && ` at ${point}`}`
  },
  async run(registry, { spec, digest, parameters, within }, _onProgress, signal) {
    const solver = await registry.create(SOLVER, spec)
    if (solver.digest === digest) return solver.run(parameters, within, signal)
    throw new InputError("The solver's files have changed since the study began.", {
      fix: 'Start it again, with its results outside the template.',
    })
  },
}

const USUAL_FOLDER = '.subspan-cache/runs'

/** One run for each point. Those that went well before are not made again. */
export async function runSolver(
  registry: Registry,
  { spec, solver }: { spec: PartSpec; solver: Solver },
  points: readonly ParameterValues[],
  {
    executor,
    signal,
    solverRuns: { folder: within = USUAL_FOLDER, reuse = true } = {},
  }: SweepOptions,
): Promise<SolverRun[]> {
  const runs = await Promise.all(
    points.map((point) => (reuse ? solver.find(point, within) : undefined)),
  )
  const missing = [...points.keys()].filter((k) => !runs[k])
  if (missing.length < points.length)
    registry.services.logger.note(
      `${points.length - missing.length} of ${points.length} solver runs come from the cache.`,
    )
  const tasks = missing.map((k) => ({ spec, digest: solver.digest, parameters: points[k], within }))
  await runJobs(registry, SOLVER_JOB, tasks, {
    executor,
    signal,
    title: `Solver, ${tasks.length} ${tasks.length === 1 ? 'run' : 'runs'}`,
    onResult(slot, run) {
      runs[missing[slot]] = run
    },
  })
  return runs as SolverRun[]
}
