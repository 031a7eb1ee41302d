import { INDICATOR, InputError, type ParameterValues, type Registry } from '@subspan/core'
import type { GreedySearch } from './case/greedy'
import type { Case } from './case/resolve'
import type { FullRun } from './results/simulation'
import { solutionOf } from './rom/estimate'
import { parameterRanges } from './rom/records'
import { loadRom } from './rom/reduced-model'
import { createTrainer } from './rom/train'
import { indicatorTraining } from './rom/train-estimator'
import { describeParameters } from './simulation/describe'
import { SILENT, withServices } from './with-services'

/** The indicator of the model trained on `runs`, at each point; infinite where the model fails. */
async function indicatorsAt(
  registry: Registry,
  study: Case,
  search: GreedySearch,
  runs: readonly FullRun[],
  points: readonly ParameterValues[],
): Promise<number[]> {
  const { estimator: _, ...recipe } = study.roms[search.rom]
  const trainer = createTrainer(registry, { ...study, roms: { [search.rom]: recipe } }, runs, {
    evidence: false,
  })
  const rom = await loadRom(registry, (await trainer.train(search.rom)).data, { oneThread: true })
  try {
    const training = await indicatorTraining(registry, study, rom, runs)
    const method = await registry.create(INDICATOR, search.indicator)
    const indicator = method.load(method.train(training), training)
    return points.map((point) => {
      const prediction = rom.predict(point)
      const value = prediction.failure ? Number.NaN : indicator(solutionOf(rom, prediction))
      return Number.isNaN(value) ? Number.POSITIVE_INFINITY : value
    })
  } finally {
    rom.dispose()
  }
}

/** The distance from a point to the nearest run, with each parameter scaled to its range. */
function gapMeasure(
  candidates: readonly ParameterValues[],
): (point: ParameterValues, runs: readonly FullRun[]) => number {
  const axes = Object.entries(parameterRanges(candidates))
    .map(([name, [low, high]]) => ({ name, span: high - low }))
    .filter(({ span }) => span > 0)
  const between = (a: ParameterValues, b: ParameterValues): number =>
    Math.hypot(...axes.map(({ name, span }) => (a[name] - b[name]) / span))
  return (point, runs) => Math.min(...runs.map(({ parameters }) => between(point, parameters)))
}

/**
 * The weak greedy algorithm: runs the full model next where the indicator is largest. Among points
 * at which the reduced model fails, or while it cannot be trained, it takes the most remote.
 *
 * Veroy, Prud'homme, Rovas and Patera, "A posteriori error bounds for reduced-basis approximation
 * of parametrized noncoercive and nonlinear elliptic partial differential equations", 2003.
 */
export async function greedyRuns<Run extends FullRun>(
  registry: Registry,
  study: Case,
  search: GreedySearch,
  runAt: (point: ParameterValues) => Promise<Run>,
): Promise<Run[]> {
  const { logger } = registry.services
  // The models on the way would complain of too few snapshots.
  const quiet = withServices(registry, { logger: SILENT.logger })
  const gapTo = gapMeasure(study.train)
  const remaining = [...study.train]
  const runs: Run[] = []
  let next = 0
  while (true) {
    const [point] = remaining.splice(next, 1)
    runs.push(await runAt(point))
    if (remaining.length === 0) return runs
    const values = await indicatorsAt(quiet, study, search, runs, remaining).catch((error) => {
      if (!InputError.is(error)) throw error
      return remaining.map(() => Number.POSITIVE_INFINITY)
    })
    const largest = values.reduce((a, b) => Math.max(a, b))
    const size = Number.isFinite(largest) ? largest.toExponential(2) : 'not known'
    logger.note(
      `Greedy run ${runs.length}, at ${describeParameters(point)}: the largest indicator is now ${size}.`,
    )
    if (largest <= (search.tolerance ?? 0)) return runs
    if (runs.length === search.count) {
      if (search.tolerance !== undefined)
        logger.warn(`Greedy training used all ${search.count} runs without meeting its tolerance.`)
      return runs
    }
    const gaps = remaining.map((other, i) => (values[i] === largest ? gapTo(other, runs) : -1))
    next = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)))
  }
}
