import { encodeStates } from '@subspan/basis'
import type { Registry, TrainingRun, Trajectory } from '@subspan/core'
import { columnRange, dot, type Matrix } from '@subspan/linalg'
import { createTrainer, loadRom, type RomData } from '@subspan/study'
import type { Lab } from '../lab'

/** Trains one reduced model of a case, with `path.to.key=value` overrides. */
export type Train = (name: string, ...overrides: string[]) => Promise<RomData>

/** Trains on one run. The models without further overrides share their bases. */
export async function trainerOn(
  lab: Lab,
  run: TrainingRun,
  file: string,
  ...overrides: string[]
): Promise<Train> {
  const shared = createTrainer(lab.registry, await lab.load(file, ...overrides), [run], {
    evidence: false,
  })
  return async (name, ...further) => {
    if (further.length === 0) return (await shared.train(name)).data
    const changed = await lab.load(file, ...overrides, ...further)
    return (await createTrainer(lab.registry, changed, [run], { evidence: false }).train(name)).data
  }
}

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
  return encodeStates(registry.services.linalg, data.windows[0].basis, run.states, run)
}

/** The mean of q^T q. */
export function meanEnergy({ data, cols }: Matrix): number {
  return dot(data, data) / cols
}

/** The mean energy of the last `count` saved states; null if the run failed. */
export function finalEnergy({ states, failure }: Trajectory, count: number): number | null {
  return failure ? null : meanEnergy(columnRange(states, states.cols - count, states.cols))
}
