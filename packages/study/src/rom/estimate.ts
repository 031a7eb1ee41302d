import {
  ESTIMATOR,
  INTEGRATOR,
  type Model,
  type ReducedSolution,
  type Registry,
} from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import { timed } from '../simulation/timing'
import type { RomData } from './data'
import type { Unjudged } from './prediction'

interface Rebuilder {
  states(prediction: Unjudged): Matrix
}

/** A finished prediction, as estimators and indicators see it. */
export function solutionOf(rom: Rebuilder, prediction: Unjudged): ReducedSolution {
  const { parameters, coordinates, outputs } = prediction
  return { parameters, coordinates, outputs, states: () => rom.states(prediction) }
}

/** Adds the saved estimator's verdict, if there is one, to each prediction that finished. */
export async function loadEstimator(
  registry: Registry,
  data: RomData,
  model: Model,
): Promise<(rom: Rebuilder, prediction: Unjudged) => Unjudged> {
  const { estimator: spec, integrator, grid } = data.case.rom
  if (!spec || data.estimator === undefined) return (_, prediction) => prediction
  const setting = { model, grid, integrator: await registry.create(INTEGRATOR, integrator) }
  const estimate = (await registry.create(ESTIMATOR, spec)).load(data.estimator, setting)
  return (rom, prediction) => {
    if (prediction.failure) return prediction
    const { result, seconds } = timed(registry, () => estimate(solutionOf(rom, prediction)))
    const doubts = [...prediction.warnings, ...result.doubts]
    return {
      ...prediction,
      estimate: { ...result, doubts, trusted: doubts.length === 0, seconds },
      warnings: doubts,
    }
  }
}
