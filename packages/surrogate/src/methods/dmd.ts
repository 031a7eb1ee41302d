import {
  InputError,
  type Provider,
  type Surrogate,
  type SurrogateData,
  type SurrogatePredictor,
  usualStep,
} from '@subspan/core'
import { type Backend, column } from '@subspan/linalg'
import * as z from 'zod'
import { evolve, requireHistory } from './evolve'
import { Orbit } from './orbit'
import { fitStarts, type Law, loadLaw, ridgeRegression, termsFor } from './regression'

type LinearMap = Law & { readonly step: number }

/** A map for times between its steps is kept apart, since the first release would round them. */
type Fitted = LinearMap | { readonly uneven: LinearMap }

/** q_(n+1) = A(mu) q_n + b(mu) by least squares over the pairs that are the usual step apart. */
function fitMap(linalg: Backend, data: SurrogateData, penalty: number): Fitted {
  requireHistory(data, 2, 'DMD')
  const { times } = data
  const usual = usualStep(times)
  if (!usual)
    throw new InputError('DMD needs equally spaced times, or at least a usual spacing.', {
      fix: 'Use operator-inference.',
    })
  const { step, slack } = usual
  const pairs = [...times.keys()].filter(
    (j) => Math.abs(times[j + 1] - times[j] - step) <= slack * step,
  )
  const terms = termsFor(linalg, data, false)
  const samples = data.coordinates.flatMap((run, k) =>
    pairs.map((j) => ({
      point: column(data.points, k),
      state: column(run, j),
      target: column(run, j + 1),
    })),
  )
  const weights = ridgeRegression(linalg, terms, samples)(penalty)
  const map = { ...terms, weights, starts: fitStarts(linalg, data), step }
  return pairs.length === times.length - 1 ? map : { uneven: map }
}

function loadMap(linalg: Backend, fitted: Fitted): SurrogatePredictor {
  const map = 'uneven' in fitted ? fitted.uneven : fitted
  const law = loadLaw(linalg, map)
  // Equal steps may have been written with few digits.
  const slack = map === fitted ? 0.01 : 1e-9
  return (point, times) => {
    const state = law.begin(point)
    const orbit = new Orbit(state, law.apply, slack)
    return evolve(state, times, map.size, (_from, to) => {
      orbit.stateAfter((to - times[0]) / map.step, state)
      return undefined
    })
  }
}

const options = z.strictObject({
  regularization: z
    .number()
    .nonnegative()
    .default(0)
    .describe('The Tikhonov penalty, for coordinates scaled to a largest norm of 1.'),
})

export const dmd: Provider<Surrogate, typeof options> = {
  id: 'dmd',
  summary: 'Dynamic mode decomposition with a constant term: a linear map from step to step.',
  citation:
    'Schmid, "Dynamic mode decomposition of numerical and experimental data"; Hirsh, Harris, Kutz and Brunton, "Centering data improves the dynamic mode decomposition".',
  options,
  create: ({ regularization }, { linalg }) => ({
    fit: (data) => fitMap(linalg, data, regularization),
    load: (fitted) => loadMap(linalg, fitted as Fitted),
  }),
}
