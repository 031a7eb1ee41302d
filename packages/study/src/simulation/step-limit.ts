import {
  type Integrator,
  type Logger,
  type Model,
  type Simulation,
  STABLE_STEP,
  stabilityFactor,
  type TimeGrid,
  type Trajectory,
} from '@subspan/core'
import { column } from '@subspan/linalg'

/** Looking at no more states than this keeps the test far cheaper than the run. */
const MOST_STATES = 32

/**
 * The first saved state at which an explicit step is above its stability limit. The first, since
 * later ones may be spoilt by the instability itself.
 */
export function findUnstableStep(
  model: Model,
  { scheme }: Integrator,
  { step }: TimeGrid,
  { times, states }: Trajectory,
): Simulation['unstableStep'] {
  const stableStep = STABLE_STEP.of(model)
  const factor = scheme ? stabilityFactor(scheme) : Number.POSITIVE_INFINITY
  if (!stableStep || !Number.isFinite(factor)) return undefined
  const stride = Math.ceil(times.length / MOST_STATES)
  for (let j = 0; j < times.length; j += stride) {
    const limit = factor * stableStep.at(times[j], column(states, j))
    if (limit > 0 && step > limit) return { step, limit, time: times[j] }
  }
  return undefined
}

/** One warning for all the runs, with the tightest limit among them. */
export function warnOfUnstableStep(logger: Logger, runs: readonly Simulation[]): void {
  const [worst] = runs
    .flatMap(({ unstableStep }) => unstableStep ?? [])
    .sort((a, b) => a.limit - b.limit)
  if (!worst) return
  // Rounded down, so that the limit as printed is itself a stable step.
  const unit = 10 ** (Math.floor(Math.log10(worst.limit)) - 2)
  const [step, limit, time] = [
    worst.step,
    unit * Math.floor(worst.limit / unit + 1e-9),
    worst.time,
  ].map((value) => Number(value.toPrecision(6)))
  logger.warn(
    `The time step ${step} is above this explicit scheme's stability limit, ${limit} at t = ${time}. Use a shorter step, or an implicit or adaptive integrator.`,
  )
}
