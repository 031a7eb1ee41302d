import type { Field, ParameterValues, Services, TrainingRun } from '@subspan/core'
import { columnRange } from '@subspan/linalg'
import type { FieldSpread } from '../errors/spread'
import { fitToSketches, leftOutMiss, localMean, sketchedSites } from './gaps'
import { selectColumns, separations } from './kriging'

/** A run that the others do not account for. */
export interface Outlier {
  readonly parameters: ParameterValues
  /** How far the others predict it off, and how far they would if it were like them; as `error.variation`. */
  readonly error: number
  readonly expected: number
}

/** A bad run also spoils the predictions of its neighbours, so the hardest few are suspects. */
const SUSPECTS = 3
const FEWEST_RUNS = 5
/** It must be missed by this share of the variation, and by this many times what is expected. */
const LEAST = { error: 0.02, ratio: 8 }

/**
 * The run that stands furthest from the others, if one does. Each suspect is kriged from the rest,
 * with a kernel that was fitted without it, which allows for a run on the rim being harder to predict.
 */
export function findOutlier(
  services: Services,
  fields: readonly Field[],
  spread: readonly FieldSpread[],
  runs: readonly TrainingRun[],
): Outlier | undefined {
  const { linalg } = services
  const { distinct, sites, sketch } = sketchedSites(services, fields, spread, runs)
  if (sites.cols < FEWEST_RUNS) return undefined
  const sketches = sketch()
  const { difficulty } = fitToSketches(linalg, sites, sketches)
  const suspects = [...difficulty.keys()].sort((a, b) => difficulty[b] - difficulty[a])
  const trials = suspects.slice(0, SUSPECTS).map((run): Outlier => {
    const others = [...difficulty.keys()].filter((other) => other !== run)
    const known = selectColumns(sites, others)
    const model = fitToSketches(linalg, known, selectColumns(sketches, others))
    const { miss, gap } = leftOutMiss(linalg, model, sites, sketches, run)
    const distances = separations(model, known, columnRange(sites, run, run + 1))
    const expected = gap * localMean(model.difficulty, distances, 2)
    return { parameters: distinct[run].parameters, error: miss, expected }
  })
  return trials
    .filter(({ error, expected }) => error > LEAST.error && error > LEAST.ratio * expected)
    .sort((a, b) => b.error / b.expected - a.error / a.expected)[0]
}
