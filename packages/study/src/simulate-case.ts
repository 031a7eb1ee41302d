import { type Registry, readMatrix } from '@subspan/core'
import type { Case } from './case/resolve'
import type { FullRun, Simulation } from './results/simulation'
import { sourceOf } from './runs/source'
import type { CaseRuns } from './simulation/case-runs'
import type { SweepOptions } from './simulation/sweep'

/**
 * Runs the full model at a case's training and test points, and returns the runs in memory. Greedy
 * training chooses its points on the way, and a case with `data` has its runs already.
 *
 * @throws FullModelError if a run does not finish.
 */
export async function simulateCase(
  registry: Registry,
  study: Case,
  options: SweepOptions = {},
): Promise<CaseRuns> {
  // Without a store, no run is written to disk for want of memory.
  const unlimited = { ...registry, services: { ...registry.services, store: undefined } }
  const source = sourceOf(unlimited, study, options)
  const { train, test } = await source.caseRuns(true)
  const loaded = new Map<FullRun, Simulation>()
  for (const run of new Set([...train, ...test]))
    loaded.set(run, { ...run, states: readMatrix(run.states) })
  const inMemory = (run: FullRun): Simulation => loaded.get(run) as Simulation
  return { train: train.map(inMemory), test: test.map(inMemory) }
}
