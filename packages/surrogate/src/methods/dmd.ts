import { InputError, type Provider, type Surrogate } from '@subspan/core'
import { type Backend, column } from '@subspan/linalg'
import * as z from 'zod'
import { evolve, requireHistory } from './evolve'
import { fitStarts, type Law, loadLaw, ridgeRegression, termsFor } from './regression'

/** Times are often written with few digits. */
const UNEVENNESS = 0.01

function evenStep(times: Float64Array): number {
  const step = (times[times.length - 1] - times[0]) / (times.length - 1)
  if (times.every((time, j) => Math.abs(time - times[0] - j * step) <= UNEVENNESS * step))
    return step
  throw new InputError('DMD needs equally spaced times.', { fix: 'Use operator-inference.' })
}

/** q_(n+1) = A(mu) q_n + b(mu) by least squares, with A and b affine in the parameters. */
function linearMap(linalg: Backend, penalty: number): Surrogate<Law & { readonly step: number }> {
  return {
    fit(data) {
      requireHistory(data, 2, 'DMD')
      const step = evenStep(data.times)
      const terms = termsFor(linalg, data, false)
      const samples = data.coordinates.flatMap((run, k) =>
        Array.from({ length: run.cols - 1 }, (_, j) => ({
          point: column(data.points, k),
          state: column(run, j),
          target: column(run, j + 1),
        })),
      )
      const weights = ridgeRegression(linalg, terms, samples)(penalty)
      return { ...terms, weights, starts: fitStarts(linalg, data), step }
    },
    load(fitted) {
      const law = loadLaw(linalg, fitted)
      return (point, times) => {
        const state = law.begin(point)
        return evolve(state, times, fitted.size, (from, to) => {
          for (let left = Math.round((to - from) / fitted.step); left > 0; left--)
            law.apply(state, state)
          return undefined
        })
      }
    },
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
  create: ({ regularization }, { linalg }) => linearMap(linalg, regularization),
}
