import { InputError, type Integrator, type Provider } from '@subspan/core'
import * as z from 'zod'
import { forecast } from './forecast'
import { createInner, guided, innerIntegrator } from './guided'
import { recorder, type TimeBases, timeBases } from './time-bases'

export const CITATION =
  'Carlberg, Ray and van Bloemen Waanders, "Decreasing the temporal complexity for nonlinear, implicit reduced-order models by forecasting", in report SAND2014-19406'

const options = z.strictObject({
  integrator: innerIntegrator,
  memory: z
    .int()
    .positive()
    .max(1_000_000)
    .default(9)
    .describe('The latest steps that a forecast is fitted to.'),
  threshold: z
    .int()
    .nonnegative()
    .default(0)
    .describe('The forecast is fitted again after a solve of more iterations than this.'),
  modes: z
    .int()
    .positive()
    .optional()
    .describe('Time modes for each coordinate; one for each training run, up to `memory`.'),
})

function requireModes(modes: number | undefined, most: number, what: string): void {
  if (modes === undefined || modes <= most) return
  throw new InputError(`${modes} time modes are more than the ${most} ${what}.`, {
    path: ['modes'],
    fix: `Use at most ${most}.`,
  })
}

export const forecasting: Provider<Integrator<{ readonly bases: TimeBases }>, typeof options> = {
  id: 'forecasting',
  summary: "Starts a reduced model's Newton iterations from a forecast learnt in training.",
  citation: `${CITATION}, Algorithm 1.`,
  options,
  async create(settings, { linalg, logger, registry }) {
    const { memory, modes } = settings
    requireModes(modes, memory, 'steps of memory that they are fitted to')
    const inner = await createInner(registry, settings.integrator)
    return {
      ...inner,
      // Nothing to suggest before training, but a projection that takes no guess must see one.
      firstGuess: () => ({ restart() {}, suggest: () => false, accept() {} }),
      check: ({ runs }) => requireModes(modes, runs, 'training runs'),
      train({ replay, grid }) {
        const histories: Float64Array[][] = []
        const trajectories = replay(guided(inner, () => recorder(histories)))
        const finished = histories.filter((history, i) => !trajectories[i].failure && history[0])
        if (finished.length > 0)
          return { bases: timeBases(linalg, finished, grid.steps, modes ?? memory) }
        logger.warn('There is no forecast: the reduced model finishes no training run.')
        return { bases: [] }
      },
      load: ({ bases }) =>
        bases.length === 0 ? inner : guided(inner, () => forecast(linalg, bases, settings)),
    }
  },
}
