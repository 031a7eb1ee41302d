import { INDICATOR } from '@subspan/core'
import * as z from 'zod'
import { toleranceOption } from '../tolerance'

export const options = z.strictObject({
  runs: z
    .int()
    .min(8)
    .max(1000)
    .default(30)
    .describe('Extra full-model runs, at fresh points in the training range, to learn from.'),
  confidence: z
    .number()
    .min(0.01)
    .max(0.999)
    .default(0.9)
    .describe('The probability with which an interval is to hold the error.'),
  tolerance: toleranceOption,
  indicator: INDICATOR.part.default('residual').describe("What the state's error is learnt from."),
  outputs: z
    .record(z.string(), INDICATOR.part)
    .default({})
    .describe('The outputs to correct at the last time, each with its indicator.'),
  inputs: z
    .enum(['indicator', 'parameters', 'both'])
    .default('indicator')
    .describe("What the regression reads; `parameters` is the paper's multifidelity baseline."),
  regressor: z
    .enum(['gaussian-process', 'relevance-vectors'])
    .default('gaussian-process')
    .describe('Relevance vectors fit polynomials: of degree four, or one for a signed indicator.'),
  variance: z
    .enum(['full', 'noise'])
    .default('full')
    .describe('`noise` leaves the uncertainty of the fitted mean out of the intervals.'),
  point: z
    .enum(['median', 'mode'])
    .default('median')
    .describe('The single figure given for a log-normal error. The paper takes the mode.'),
})

export type Options = z.output<typeof options>
