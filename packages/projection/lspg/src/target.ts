import { equationWeights, forEachProjectedSnapshot, replayRuns, weightedMass } from '@subspan/basis'
import {
  type Evaluation,
  type HyperreductionTarget,
  march,
  type ProjectionTraining,
  stateAt,
} from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import type { TrainedLspg } from './equations'
import type { SolverSettings } from './settings'
import { lspgSystem } from './system'

/** The residuals that a hyper-reduction of LSPG has to approximate. */
export function residualTarget(
  linalg: Backend,
  training: ProjectionTraining,
  plain: TrainedLspg,
  settings: SolverSettings,
): HyperreductionTarget {
  const { model, basis, grid } = training
  return {
    model,
    quantity: 'residual',
    modes: basis.modes.cols,
    massModes: (count) => weightedMass(model, basis, basis.extended(count)),
    forEachEvaluation(source, observe) {
      if (source === 'full') return replayFullModel(training, observe)
      const system = lspgSystem(linalg, plain, training, { ...settings, observe })
      if (source === 'reduced') return replayRuns(linalg, training, system)
      forEachProjectedSnapshot(linalg, training, system, (time, coordinates) => {
        system.stepper.restart(coordinates)
        system.stepper.advance(time, grid.step)
      })
    },
  }
}

/** Runs the full model again under the reduced model's scheme, to see its Newton residuals. */
function replayFullModel(
  { model, basis, runs, grid, integrator }: ProjectionTraining,
  visit: (evaluation: Evaluation) => void,
): void {
  const weights = equationWeights(basis)
  const value = new Float64Array(model.size)
  const stepper = integrator.stepper(model, {
    onResidual(residual) {
      for (let i = 0; i < value.length; i++) value[i] = weights[i] * residual[i]
      visit({ value })
    },
  })
  for (const run of runs) {
    model.setParameters(run.parameters)
    const start = grid.steady ? run.initialState : stateAt(run, grid.start)
    march(stepper, start, { ...grid, saveEvery: grid.steps })
  }
}
