import { encode } from '@subspan/basis'
import {
  type Hyperreduction,
  type Interpolator,
  type ProjectionTraining,
  type Services,
  stateAt,
  withinKey,
} from '@subspan/core'
import {
  type Backend,
  fromColumns,
  type Matrix,
  norm,
  pseudoInverse,
  transpose,
} from '@subspan/linalg'
import { boundChart } from './bound-chart'
import { approximated, spatialTests, stepEquations, withFit } from './equations'
import { contract, onEntries, overlap, type SpaceTimeBasis } from './factors'
import { stateHistories } from './histories'
import { type SpaceTimeSample, samplesTime } from './hyper/contract'
import { type Options, temporalModesOf } from './options'
import type { Method } from './solver'
import type { TrainedSpaceTime } from './system'
import { type Point, spaceTimeTarget, stepTarget, type Unsampled } from './targets'
import { temporalCount, temporalFactors } from './temporal'

export function trainSpaceTime(
  services: Services,
  training: ProjectionTraining,
  method: Method,
  settings: Options,
  interpolator?: Interpolator,
): TrainedSpaceTime {
  const unsampled = withoutSampling(services, training, method, settings)
  const { hyperreduction } = training
  const trained = {
    ...unsampled.plain,
    ...(hyperreduction && hyperreduce(unsampled, hyperreduction)),
    ...(interpolator && { guess: fitGuess(interpolator, unsampled.projected) }),
  }
  if (settings.lipschitz !== undefined)
    training.report(boundChart(unsampled, trained, settings.lipschitz))
  return trained
}

function withoutSampling(
  services: Services,
  training: ProjectionTraining,
  method: Method,
  settings: Options,
): Unsampled {
  const { linalg, logger } = services
  const { model, basis, runs, grid } = training
  if (runs[0].times.length <= grid.steps) {
    logger.warn(
      'The training runs are saved less often than the space-time model steps, so its temporal modes are interpolated. Use saveEvery: 1, or a longer step for this model.',
    )
  }
  const histories = stateHistories(linalg, training)
  const count = temporalModesOf(settings)
  const factors = temporalFactors(linalg, settings.temporalBasis, histories, count)
  if (temporalCount(factors) < (settings.temporalModes ?? 0)) {
    logger.warn(
      `The training runs give ${temporalCount(factors)} of the ${count} temporal modes asked for.`,
    )
  }
  const projected = runs.map((run, i) => ({
    parameters: run.parameters,
    start: encode(linalg, basis, fromColumns([stateAt(run, grid.start)]), run).data,
    weights: contract(factors, histories.coordinates[i]),
  }))
  const all = stepEquations(model, basis)
  const equations =
    method === 'lspg' ? all : withFit(linalg, all, transpose(spatialTests(model, basis)))
  const typicalNorm = Math.max(...projected.map(({ weights }) => norm(weights)))
  const plain = { method, equations, factors, typicalNorm }
  return { services, training, settings, plain, projected }
}

/** Section 5.4. */
function fitGuess(interpolator: Interpolator, projected: readonly Point[]): TrainedSpaceTime['guess'] {
  const parameters = Object.keys(projected[0].parameters)
  const points = fromColumns(projected.map((run) => parameters.map((name) => run.parameters[name])))
  const values = fromColumns(projected.map(({ weights }) => weights))
  const fitted = withinKey(['projection', 'interpolator'], () => interpolator.fit(points, values))
  return { parameters, fitted }
}

function hyperreduce(
  unsampled: Unsampled,
  hyperreduction: Hyperreduction,
): Pick<TrainedSpaceTime, 'equations' | 'sample' | 'sampleRows'> {
  const { services, training, plain } = unsampled
  const { linalg } = services
  const { model, basis } = training
  const tests = plain.method === 'galerkin' ? spatialTests(model, basis) : undefined
  if (!samplesTime(hyperreduction)) {
    const approximation = hyperreduction.train(stepTarget(unsampled))
    const sampled = stepEquations(model, basis, approximation.rows)
    const equations = approximated(linalg, sampled, approximation, tests)
    return { sampleRows: approximation.rows, equations }
  }
  const sample = hyperreduction.trainInSpaceTime(spaceTimeTarget(unsampled))
  const [rows, steps] = [sample.entries.rows, sample.entries.steps].map((list) =>
    Int32Array.from(new Set(list)).sort(),
  )
  const entries = sample.entries.rows.map(
    (row, i) => rows.indexOf(row) + rows.length * steps.indexOf(sample.entries.steps[i]),
  )
  const weight = weightOf(linalg, sample, tests && { spatial: tests, ...plain.factors })
  return {
    sampleRows: rows,
    equations: stepEquations(model, basis, rows),
    sample: { steps, entries, ...(weight && { weight }) },
  }
}

/** W, such that |W Z r| is the norm of the fitted residual, or W Z r its products with `tests`. */
function weightOf(
  linalg: Backend,
  { entries, basis }: SpaceTimeSample,
  tests?: SpaceTimeBasis,
): Matrix | undefined {
  if (!basis) return tests && transpose(onEntries(tests, entries))
  const fit = pseudoInverse(linalg, onEntries(basis, entries))
  if (tests) return linalg.multiply(overlap(linalg, tests, basis), fit)
  // With a mass matrix or differences in time the basis is not orthonormal: |P c| = |L^T c|.
  const factor = linalg.cholesky(overlap(linalg, basis, basis))
  return factor ? linalg.multiply(factor, fit, { transposeA: true }) : fit
}
