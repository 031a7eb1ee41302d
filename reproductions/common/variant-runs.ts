import type { Chart } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import {
  createTrainer,
  loadRom,
  type Prediction,
  type ReducedModel,
  type Simulation,
} from '@subspan/study'
import type { Lab } from '../lab'

export interface VariantRun {
  readonly rom: ReducedModel
  readonly prediction: Prediction
  /** At the full run's saved times; absent unless it finished. */
  readonly states?: Matrix
  readonly charts: readonly Chart[]
}

export interface Variants {
  readonly full: Simulation
  /** Trains and runs one reduced model of the case, with overrides of its own keys. */
  run(name: string, ...overrides: string[]): Promise<VariantRun>
}

/** For a case that trains and tests on one run. */
export async function variantsOf(lab: Lab, file: string): Promise<Variants> {
  const { train } = await lab.simulate({ ...(await lab.load(file)), test: [] })
  const [full] = train
  return {
    full,
    async run(name, ...overrides) {
      const study = await lab.load(file, ...overrides.map((key) => `roms.${name}.${key}`))
      const { data, charts } = await createTrainer(lab.registry, study, train, {
        evidence: false,
      }).train(name)
      const rom = await loadRom(lab.registry, data)
      const prediction = rom.predict()
      const states = prediction.failure ? undefined : rom.states(prediction, full.times)
      return { rom, prediction, states, charts }
    },
  }
}
