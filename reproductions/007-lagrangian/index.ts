import type { Paper } from '../lab'
import { idealForecast, predictiveForecast } from './forecasting'
import { gnatBounds } from './gnat-bound'
import { conservative, varying } from './lagrangian'
import {
  refinementFixedInputs,
  refinementSettings,
  refinementTree,
  refinementVaryingInputs,
} from './refinement'
import { dualWeightedRomes, exactDual, romes } from './romes'
import { fullModel } from './truss'

export default {
  id: '007',
  aliases: ['lagrangian', 'forecasting', 'h-refinement', 'romes'],
  citation:
    'Carlberg, Drohmann, Tuminaro, Boggs, Ray and van Bloemen Waanders, "Breaking computational barriers: real-time analysis and optimization with large-scale nonlinear models via model reduction"',
  experiments: [
    fullModel,
    conservative,
    varying,
    idealForecast,
    predictiveForecast,
    refinementTree,
    refinementFixedInputs,
    refinementVaryingInputs,
    refinementSettings,
    romes,
    dualWeightedRomes,
    exactDual,
    gnatBounds,
  ],
} satisfies Paper
