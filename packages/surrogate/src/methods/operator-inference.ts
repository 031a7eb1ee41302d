import {
  InputError,
  type Integrator,
  interleavedFields,
  type Provider,
  type Surrogate,
  type SurrogateData,
  type SurrogatePredictor,
} from '@subspan/core'
import { type Backend, column } from '@subspan/linalg'
import * as z from 'zod'
import { chooseRuns, earlyPart, squaredMiss } from '../validation'
import { STENCIL, slopeAt } from './derivatives'
import { evolve, requireHistory } from './evolve'
import { fitStarts, type Law, loadLaw, ridgeRegression, type Sample, termsFor } from './regression'

const options = z.strictObject({
  regularization: z
    .number()
    .nonnegative()
    .optional()
    .describe(
      'The Tikhonov penalty, for coordinates scaled to a largest norm of 1; chosen by validation if left out.',
    ),
  quadratic: z.boolean().default(true).describe('Fit the quadratic term.'),
  substeps: z
    .int()
    .positive()
    .max(1_000_000)
    .default(2)
    .describe('Steps of the integrator from one snapshot to the next.'),
})

type Options = z.output<typeof options>

const PENALTIES = Array.from({ length: 17 }, (_, k) => 10 ** (-k / 2))
/** How much more the quadratic term is penalised than the others. */
const QUADRATIC_FACTORS = [1, 30]
const VALIDATED_RUNS = 4

function slopeSamples({ points, times, coordinates }: SurrogateData): Sample[] {
  return coordinates.flatMap((run, k) =>
    Array.from(times, (_, j) => ({
      point: column(points, k),
      state: column(run, j),
      target: slopeAt(times, run, j),
    })),
  )
}

/** dq/dt = c(mu) + A(mu) q + H (q x q), with c and A affine in the parameters. */
function inference(
  linalg: Backend,
  { regularization, quadratic, substeps }: Options,
): Surrogate<Law> {
  function load(fitted: Law, integrator: Integrator): SurrogatePredictor {
    const law = loadLaw(linalg, fitted)
    const stepper = integrator.stepper({
      size: fitted.modes,
      fields: interleavedFields(['q'], fitted.modes),
      parameters: {},
      setParameters: () => undefined,
      initialState: (out) => out.fill(0),
      rate: (_time, q, out) => law.apply(q, out),
    })
    return (point, times) => {
      stepper.restart(law.begin(point))
      return evolve(stepper.state, times, fitted.size, (from, to) => {
        const step = (to - from) / substeps
        for (let k = 0; k < substeps; k++) {
          const fault = stepper.advance(from + k * step, step)
          if (fault) return fault
        }
        return undefined
      })
    }
  }

  function fit(data: SurrogateData, integrator: Integrator): Law {
    requireHistory(data, STENCIL, 'Operator inference')
    const terms = termsFor(linalg, data, quadratic)
    const shared = { ...terms, starts: fitStarts(linalg, data) }
    const all = slopeSamples(data)
    if (regularization !== undefined)
      return { ...shared, weights: ridgeRegression(linalg, terms, all)(regularization) }

    // A penalty is judged by two integrated models: one that saw every snapshot, and one that
    // must forecast the last fifth.
    const early = slopeSamples(earlyPart(data, STENCIL))
    const stride = Math.ceil(data.coordinates.length / VALIDATED_RUNS)
    const trials = chooseRuns(data, (run) => run % stride === 0)
    const missOf = (law: Law): number => squaredMiss(load(law, integrator), trials)
    const candidates = (quadratic ? QUADRATIC_FACTORS : [1]).flatMap((factor) => {
      const [whole, part] = [all, early].map((set) => ridgeRegression(linalg, terms, set, factor))
      return PENALTIES.map((penalty) => {
        const law = { ...shared, weights: whole(penalty) }
        return { law, miss: missOf(law) + missOf({ ...shared, weights: part(penalty) }) }
      })
    })
    const best = candidates.reduce((a, b) => (b.miss < a.miss ? b : a))
    if (Number.isFinite(best.miss)) return best.law
    throw new InputError('Operator inference diverges on these data at every regularization.', {
      fix: 'Use fewer modes, more "substeps", or snapshots that are closer in time.',
    })
  }

  return { fit, load }
}

export const operatorInference: Provider<Surrogate, typeof options> = {
  id: 'operator-inference',
  summary: 'Fits a quadratic differential equation to the coordinates, with regularization.',
  citation:
    'Peherstorfer and Willcox, "Data-driven operator inference for nonintrusive projection-based model reduction"; McQuarrie, Huang and Willcox, "Data-driven reduced-order models via regularised operator inference for a single-injector combustion process".',
  options,
  create: (given, { linalg }) => inference(linalg, given),
}
