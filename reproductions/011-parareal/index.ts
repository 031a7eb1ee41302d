import type { Paper } from '../lab'
import { coarseSteps, forecasts, idealCase, serialLimit } from './burgers'

export default {
  id: '011',
  aliases: ['parareal'],
  citation:
    'Carlberg, Brencher, Haasdonk and Barth, "Data-driven time parallelism via forecasting"',
  experiments: [serialLimit, idealCase, forecasts, coarseSteps],
} satisfies Paper
