import type { Field, ParameterValues, Services, TrainingRun } from '@subspan/core'
import { addScaled, type Backend, column, columnRange, type Matrix, norm } from '@subspan/linalg'
import { pointsOf } from '../case/varied'
import type { FieldSpread } from '../errors/spread'
import { fitKernel } from './fit-kernel'
import { type Kernel, krige, MOST_SITES, nearestSites, selectColumns, separations } from './kriging'
import { groupRepeats } from './repeats'
import { evenPositions, sketchRuns } from './sketch'
import { toUnitBox, type UnitBox, unitBoxOf } from './unit-box'

/** How badly the training runs pin down the solution at each parameter point. Plain data. */
export interface GapModel extends Kernel {
  readonly box: UnitBox
  /** The distinct training points, in the box. */
  readonly sites: Matrix
  /** At each, the error of kriging without that run, over the kriging's standard deviation. */
  readonly difficulty: Float64Array
}

/** Beyond this many runs, an even sample of them stands for all. */
const MOST_RUNS = 400
const LEAST_DIFFICULTY = 1e-12

/** The error of kriging one run from the others, and the kriging's standard deviation there. */
export function leftOutMiss(
  linalg: Backend,
  kernel: Kernel,
  sites: Matrix,
  sketches: Matrix,
  run: number,
): { miss: number; gap: number } {
  const target = columnRange(sites, run, run + 1)
  const others = nearestSites(kernel, sites, target).filter((j) => j !== run)
  const { weights, gaps } = krige(linalg, kernel, selectColumns(sites, others), target)
  const miss = column(sketches, run).slice()
  for (const [k, j] of others.entries()) addScaled(miss, -weights.data[k], column(sketches, j))
  return { miss: norm(miss), gap: gaps[0] }
}

/** The runs at distinct points, those points in their box, and a way to sketch those runs. */
export function sketchedSites(
  { random }: Services,
  fields: readonly Field[],
  spread: readonly FieldSpread[],
  runs: readonly TrainingRun[],
): { box: UnitBox; distinct: TrainingRun[]; sites: Matrix; sketch(): Matrix } {
  const points = pointsOf(runs)
  const box = unitBoxOf(points)
  const groups = groupRepeats(points)
  const distinct = evenPositions(groups.length, MOST_RUNS).map((k) => runs[groups[k][0]])
  const sites = toUnitBox(box, pointsOf(distinct))
  return { box, distinct, sites, sketch: () => sketchRuns(fields, spread, distinct, random(0)) }
}

export function fitToSketches(
  linalg: Backend,
  sites: Matrix,
  sketches: Matrix,
): Kernel & Pick<GapModel, 'difficulty'> {
  const some = evenPositions(sites.cols, MOST_SITES)
  const sample = selectColumns(sketches, some)
  const gram = linalg.multiply(sample, sample, { transposeA: true })
  const kernel = fitKernel(linalg, selectColumns(sites, some), gram)
  const difficulty = new Float64Array(sites.cols).map((_, run) => {
    const { miss, gap } = leftOutMiss(linalg, kernel, sites, sketches, run)
    return Math.max(LEAST_DIFFICULTY, miss / gap)
  })
  return { ...kernel, difficulty }
}

/** Reads a few snapshots of each run, and costs O(n) small solves for n runs. */
export function fitGapModel(
  services: Services,
  fields: readonly Field[],
  spread: readonly FieldSpread[],
  runs: readonly TrainingRun[],
): GapModel {
  const { box, sites, sketch } = sketchedSites(services, fields, spread, runs)
  if (sites.cols >= 2) return { box, sites, ...fitToSketches(services.linalg, sites, sketch()) }
  const lengths = new Float64Array(sites.rows).fill(1)
  return { box, sites, lengths, smoothness: 1, difficulty: Float64Array.of(1) }
}

/** The geometric mean of positive values, weighted by the inverse of their distances to this power. */
export function localMean(
  values: ArrayLike<number>,
  distances: Float64Array,
  power: number,
): number {
  const nearest = distances.reduce((a, b) => Math.min(a, b))
  let [sum, total] = [0, 0]
  for (const [j, distance] of distances.entries()) {
    const weight = distance === nearest ? 1 : (nearest / distance) ** power
    sum += weight * Math.log(values[j])
    total += weight
  }
  return Math.exp(sum / total)
}

/**
 * The error that interpolation of the runs is expected to have at each point: the standard
 * deviation of kriging, times the difficulty nearby.
 *
 * @param known - The points that count as run, in the model's box, if not its own sites.
 */
export function gapsAt(
  linalg: Backend,
  model: GapModel,
  points: readonly ParameterValues[],
  known: Matrix = model.sites,
): Float64Array {
  if (model.box.names.length === 0) return new Float64Array(points.length)
  const targets = toUnitBox(model.box, points)
  const together = known.cols <= MOST_SITES ? krige(linalg, model, known, targets).gaps : undefined
  return new Float64Array(points.length).map((_, k) => {
    const target = columnRange(targets, k, k + 1)
    const gap =
      together?.[k] ??
      krige(linalg, model, selectColumns(known, nearestSites(model, known, target)), target).gaps[0]
    return gap * localMean(model.difficulty, separations(model, model.sites, target), 2)
  })
}

/** Picks candidates one after another, each where the gap is largest once the earlier ones are run. */
export function widestGaps(
  linalg: Backend,
  model: GapModel,
  known: readonly ParameterValues[],
  candidates: readonly ParameterValues[],
  count: number,
): ParameterValues[] {
  const picked: ParameterValues[] = []
  const left = [...candidates]
  while (picked.length < count && left.length > 0) {
    const gaps = gapsAt(linalg, model, left, toUnitBox(model.box, [...known, ...picked]))
    picked.push(...left.splice(gaps.indexOf(Math.max(...gaps)), 1))
  }
  return picked
}
