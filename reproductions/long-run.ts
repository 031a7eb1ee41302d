import { encode } from '@subspan/basis'
import type { Registry, TrainingRun, Trajectory } from '@subspan/core'
import { columnRange, dot, type Matrix } from '@subspan/linalg'
import { loadRom, type RomData } from '@subspan/study'

/** The coordinates of a model with one window, run for this many steps in place of its own. */
export async function runFor(
  registry: Registry,
  data: RomData,
  steps: number,
): Promise<Trajectory> {
  const [window] = data.windows
  const windows = [{ ...window, grid: { ...window.grid, steps } }]
  return (await loadRom(registry, { ...data, windows })).predict().coordinates[0]
}

/** The coordinates of a run's snapshots in the model's basis. */
export function projected(registry: Registry, data: RomData, run: TrainingRun): Matrix {
  return encode(registry.services.linalg, data.windows[0].basis, run.states, run)
}

/** The mean of q^T q. */
export function meanEnergy({ data, cols }: Matrix): number {
  return dot(data, data) / cols
}

/** The mean energy of the last `count` saved states; null if the run failed. */
export function finalEnergy({ states, failure }: Trajectory, count: number): number | null {
  return failure ? null : meanEnergy(columnRange(states, states.cols - count, states.cols))
}
