import {
  loadOperators,
  operatorProjector,
  stabilizeOperators,
  type TrainedOperators,
} from '@subspan/basis'
import { definePlugin, POLYNOMIAL, PROJECTION, type Projection } from '@subspan/core'
import type { Backend } from '@subspan/linalg'
import * as z from 'zod'
import { name, version } from '../package.json'
import { linearSteadySystem } from './linear-steady'

function tensorGalerkin(linalg: Backend): Projection<TrainedOperators> {
  return {
    honours: ['innerProduct', 'closure', 'transform', 'initialCoordinates'],
    acceptsHyperreduction: false,
    train(training) {
      const projector = operatorProjector(linalg, training)
      return stabilizeOperators(linalg, training, projector, projector.projectModel())
    },
    load: (trained, setting) =>
      linearSteadySystem(linalg, trained, setting) ?? loadOperators(linalg, trained, setting),
  }
}

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(PROJECTION, {
      id: 'tensor-galerkin',
      summary: 'Galerkin projection of a polynomial model, with no full-size work online.',
      citation:
        'Stefanescu, Sandu and Navon, "Comparison of POD reduced order strategies for the nonlinear 2D shallow water equations", Int. J. Numer. Meth. Fluids 76, 2014.',
      options: z.strictObject({}),
      needs: [POLYNOMIAL],
      create: (_options, { linalg }) => tensorGalerkin(linalg),
    })
  },
})
