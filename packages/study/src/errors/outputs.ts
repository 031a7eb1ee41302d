import { type OutputHistories, stateAt } from '@subspan/core'
import { matrix, norm } from '@subspan/linalg'
import type { FullRun } from '../results/simulation'
import type { Prediction } from '../rom/prediction'
import { firstCounted } from './variation'

/** For each output of a run, what the prediction misses it by at each time that counts. */
export function outputMisses({ times, outputs }: Prediction, full: FullRun): OutputHistories {
  const entries = Object.entries(full.outputs).map(([name, exact]) => {
    const history = { times, states: matrix(1, times.length, outputs[name]) }
    const misses = exact.map((value, j) => stateAt(history, full.times[j])[0] - value)
    return [name, misses.subarray(firstCounted(full))]
  })
  return Object.fromEntries(entries)
}

/** The root mean square of each output's misses, over that of its variation in these runs. One that does not vary is left out. */
export function outputErrors(
  runs: readonly FullRun[],
  misses: readonly OutputHistories[],
): Record<string, number> {
  const rms = (values: Float64Array): number => norm(values) / Math.sqrt(values.length)
  const errors = Object.keys(runs[0].outputs).flatMap((name) => {
    const values = Float64Array.from(
      runs.flatMap((run) => [...run.outputs[name].subarray(firstCounted(run))]),
    )
    const mean = values.reduce((sum, value) => sum + value) / values.length
    const spread = rms(values.map((value) => value - mean))
    const missed = rms(Float64Array.from(misses.flatMap((some) => [...some[name]])))
    return spread > 1e-12 * Math.abs(mean) ? [[name, missed / spread]] : []
  })
  return Object.fromEntries(errors)
}
