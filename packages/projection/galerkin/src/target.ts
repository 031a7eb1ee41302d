import {
  equationWeights,
  forEachProjectedSnapshot,
  galerkinTest,
  RestrictedModel,
  replayRuns,
  restrict,
  weightedMass,
} from '@subspan/basis'
import type { HyperreductionTarget, ProjectionTraining } from '@subspan/core'
import { type Backend, column, copyMatrix, scaleRows } from '@subspan/linalg'
import { galerkinModel } from './reduced-model'

/** The rates that a hyper-reduction of Galerkin projection has to approximate. */
export function rateTarget(linalg: Backend, training: ProjectionTraining): HyperreductionTarget {
  const { model, basis, runs, integrator } = training
  const weights = equationWeights(basis)
  const value = new Float64Array(model.size)
  return {
    model,
    quantity: 'rate',
    modes: basis.modes.cols,
    massModes: (count) => weightedMass(model, basis, basis.extended(count)),
    forEachEvaluation(source, visit) {
      const plainTest = galerkinTest(linalg, model, basis)
      const test = scaleRows(
        copyMatrix(plainTest),
        weights.map((weight) => 1 / weight),
      )
      const onRate = (rate: Float64Array): void => {
        for (let i = 0; i < value.length; i++) value[i] = weights[i] * rate[i]
        visit({ value, test })
      }
      if (source === 'full') {
        for (const { parameters, times, states } of runs) {
          model.setParameters(parameters)
          for (const [j, time] of times.entries()) {
            model.rate(time, column(states, j), value)
            onRate(value)
          }
        }
        return
      }
      const restricted = new RestrictedModel(linalg, model, restrict(model, basis))
      const reduced = galerkinModel(linalg, restricted, plainTest, model.parameters, onRate)
      if (source === 'reduced') {
        replayRuns(linalg, training, {
          setParameters: reduced.setParameters,
          stepper: integrator.stepper(reduced),
        })
        return
      }
      const unused = new Float64Array(reduced.size)
      forEachProjectedSnapshot(linalg, training, reduced, (time, coordinates) =>
        reduced.rate(time, coordinates, unused),
      )
    },
  }
}
