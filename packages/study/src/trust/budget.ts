// Evidence may add half of the offline time. That is planned in counts of full runs, not by a
// clock, so that the same case always gives the same file.
import type { Projection, TrainingRun } from '@subspan/core'
import type { RomData } from '../rom/data'

/** How many runs the evidence may take. */
export interface Allowance {
  /** Of the reduced model, at training points. */
  readonly replays: number
  /** Of both models, at new points. */
  readonly tests: number
}

const SHARE = { all: 0.5, tests: 0.4 }
const MOST = { replays: 100, tests: 8 }
/** Up to this many unknowns times steps in all, a replay of every run is over in a moment. */
const NEGLIGIBLE_WORK = 5e5
const STEADY_ITERATIONS = 100
/**
 * Beside one equation of the full model for one step: a projected one, the equations read for a
 * sampled one, and one entry of a snapshot for each column of its decomposition.
 */
const COST = { projection: 2, stencil: 4, decomposition: 0.01 }
/** A model that costs less is replayed at every run. */
const CHEAP = 0.1

/** A rough cost of one prediction, in full runs. */
function predictionCost(data: RomData, projection: Projection, fullSteps: number): number {
  const samples = Math.max(
    ...data.windows.map((window) => window.projection.sampleRows?.length ?? 0),
  )
  const readsAll = projection.refines || (projection.hyperreductions?.length ?? 0) > 0
  const share =
    samples > 0 ? Math.min(1, (COST.stencil * samples) / data.unknowns) : Number(readsAll)
  return (COST.projection * share * data.case.rom.grid.steps) / fullSteps
}

/** The new points that say enough of a model over this many parameters, as far as so many runs afford them. */
export function enoughTests(dimensions: number, runs: number): number {
  const afforded = Math.max(1, Math.floor(SHARE.tests * runs))
  return dimensions > 0 ? Math.min(MOST.tests, 2 * dimensions + 2, afforded) : 0
}

/** @param wanted - The new points that are still needed. */
export function allowanceFor(
  data: RomData,
  projection: Projection,
  runs: readonly TrainingRun[],
  { fullSteps, wanted }: { fullSteps: number; wanted: number },
): Allowance {
  // A steady solve is one step of many iterations.
  const steps = data.case.rom.grid.steady ? STEADY_ITERATIONS : fullSteps
  const isSmall = data.unknowns * steps * runs.length <= NEGLIGIBLE_WORK
  const cost = isSmall ? 0 : predictionCost(data, projection, fullSteps)
  const tests = Math.min(
    wanted,
    Math.max(1, Math.floor((SHARE.tests * runs.length) / (cost < CHEAP ? 1 : 1 + cost / 2))),
  )
  const snapshots = runs.length * runs[0].times.length
  const side = Math.min(data.unknowns, snapshots / data.windows.length)
  const offline = runs.length + (COST.decomposition * snapshots * side) / steps
  const replays =
    cost < CHEAP ? runs.length : Math.floor((SHARE.all * offline - tests * (1 + cost)) / cost)
  return { tests, replays: Math.min(MOST.replays, runs.length, Math.max(1, replays)) }
}
