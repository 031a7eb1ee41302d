import {
  galerkinTest,
  RestrictedModel,
  type Restriction,
  rateTarget,
  restrict,
  sampledGalerkinTest,
} from '@subspan/basis'
import type { Projection, TrainedProjection } from '@subspan/core'
import type { Backend, Matrix } from '@subspan/linalg'
import { galerkinModel } from './reduced-model'

interface TrainedGalerkin extends TrainedProjection {
  readonly restriction: Restriction
  /** dq/dt = test^T f, on the rows of the restriction. */
  readonly test: Matrix
}

export function galerkin(linalg: Backend): Projection<TrainedGalerkin> {
  return {
    honours: ['innerProduct', 'limit'],
    acceptsHyperreduction: true,
    train(training) {
      const { model, basis, hyperreduction, stabilizers } = training
      const plain = {
        restriction: restrict(model, basis),
        test: galerkinTest(linalg, model, basis),
      }
      if (!hyperreduction) return plain
      const target = rateTarget(linalg, training, (onRate) => {
        const restricted = new RestrictedModel(linalg, model, plain.restriction, stabilizers)
        return galerkinModel(linalg, restricted, plain.test, model.parameters, onRate)
      })
      const approximation = hyperreduction.train(target)
      return {
        sampleRows: approximation.rows,
        restriction: restrict(model, basis, approximation.rows),
        test: sampledGalerkinTest(linalg, model, basis, approximation),
      }
    },
    load({ restriction, test }, { model, integrator, stabilizers }) {
      const restricted = new RestrictedModel(linalg, model, restriction, stabilizers)
      const reduced = galerkinModel(linalg, restricted, test, model.parameters)
      return {
        setParameters: reduced.setParameters,
        stepper: integrator.stepper(reduced),
        violation: () => restricted.violation(),
        limited: () => restricted.limited,
      }
    },
  }
}
