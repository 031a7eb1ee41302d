import { isInMemory, type ParameterValues, type Registry } from '@subspan/core'
import type { Case } from '../case/resolve'
import { greedyRuns } from '../greedy'
import type { FullRun } from '../results/simulation'
import type { FailedRun } from '../results/study'
import { type CaseRuns, requireFinished } from '../simulation/case-runs'
import { megabytes } from '../simulation/describe'
import type { SweepOptions } from '../simulation/sweep'
import { pointKey, type RunMaker, runMaker } from './maker'
import { SolverSource } from './solver-source'

/** A case's runs, and the case as they show it to be. */
export interface SourcedRuns extends CaseRuns<FullRun> {
  readonly study: Case
}

/** Where a study's runs come from. What follows it is the same for a model, a solver and files. */
export interface RunSource {
  /**
   * The runs at the case's training points and, if `tested`, at its test points. A source that has
   * its test runs already gives them in any case.
   *
   * @throws FullModelError if a run does not finish.
   */
  caseRuns(tested: boolean): Promise<SourcedRuns>
  /** Present if it can make a run at any point. */
  readonly runAt?: RunMaker
  /** Grows as runs fail, in a source that goes on without them. */
  readonly failed?: readonly FailedRun[]
}

/** @param planned - How many runs will be held together, if more than the case's own. */
export function sourceOf(
  registry: Registry,
  study: Case,
  options: SweepOptions,
  planned = 0,
): RunSource {
  const { data, solver } = study
  if (data) return { caseRuns: async () => ({ ...noteSpill(registry, data), study }) }
  if (solver) return new SolverSource(registry, { ...study, solver }, options, planned)
  const runAt = runMaker(registry, study, options, { planned })
  return {
    runAt,
    async caseRuns(tested) {
      const runs = await simulateRuns(registry, study, tested ? study.test : [], runAt)
      return { ...(options.executor?.remote ? runs : noteSpill(registry, runs)), study }
    },
  }
}

/** Runs a point once, even if it is among both sets. Test points are timed for a speed-up. */
async function simulateRuns(
  registry: Registry,
  study: Case,
  tests: readonly ParameterValues[],
  runAt: RunMaker,
): Promise<CaseRuns<FullRun>> {
  const { greedy, train } = study
  const tested = new Set(tests.map(pointKey))
  const planned = greedy && Math.min(greedy.count, train.length) + tests.length

  async function finishedAt(points: readonly ParameterValues[]): Promise<FullRun[]> {
    const runs = await runAt(points, { isTimed: (point) => tested.has(pointKey(point)), planned })
    for (const run of runs) requireFinished(run)
    return runs
  }

  if (!greedy) {
    const runs = await finishedAt([...train, ...tests])
    return { train: runs.slice(0, train.length), test: runs.slice(train.length) }
  }
  const runOne = async (point: ParameterValues): Promise<FullRun> => (await finishedAt([point]))[0]
  return { train: await greedyRuns(registry, study, greedy, runOne), test: await finishedAt(tests) }
}

/** Tells the user if runs are on disk for want of memory. */
function noteSpill({ services }: Registry, runs: CaseRuns<FullRun>): CaseRuns<FullRun> {
  const { logger, store } = services
  const all = [...new Set([...runs.train, ...runs.test])].map(({ states }) => states)
  if (!store || all.every(isInMemory)) return runs
  const bytes = all.reduce((sum, { rows, cols }) => sum + 8 * rows * cols, 0)
  logger.note(
    `The snapshots take ${megabytes(bytes)} MB, over a quarter of the ${megabytes(store.memory)} MB of memory allowed, so they stay on disk.`,
  )
  return runs
}
