import { type Backend, columnsOf, type Matrix, transpose } from '@subspan/linalg'
import type { Samples } from './distance'
import { fitLengths, type Rated, rater, roughKernel } from './fit-kernel'
import { onesAndRoot } from './likelihood'
import { isLinear, LINEAR, possibleScales, rescaleAll, type Scale } from './scales'
import { allToFrame, frameOf, type ScaleRule } from './standardize'
import { selectColumns, thin } from './thin'

/** What a logarithm, or another power, must take off the deviance to be believed. */
const PRICE = { logarithm: 2, power: 4 }
/** Two points fit any scale equally well. */
const FEWEST_POINTS = 3
const MOST_POINTS = 32

interface Judged extends Rated {
  readonly scales: readonly Scale[]
}

/** Rates scales by their likeliest kernel, which it seeks near that of similar scales if given. */
type Judge = (scales: readonly Scale[], similar?: Judged) => Judged

function laddersOf(points: Matrix): Scale[][] {
  return columnsOf(transpose(points)).map(possibleScales)
}

function logarithmic(ladders: readonly Scale[][]): Scale[] {
  return ladders.map((ladder) => ladder.find(({ power }) => power === 0) ?? LINEAR)
}

function priceOf(scale: Scale): number {
  if (isLinear(scale)) return 0
  return scale.power === 0 ? PRICE.logarithm : PRICE.power
}

function sitesOf(linalg: Backend, scales: readonly Scale[], points: Matrix): Matrix {
  const rescaled = rescaleAll(scales, points)
  return allToFrame(frameOf(linalg, rescaled), rescaled)
}

function judgeOf(linalg: Backend, { points, values }: Samples): Judge {
  const sides = onesAndRoot(linalg, values)
  return (scales, similar) => {
    const sites = sitesOf(linalg, scales, points)
    const rate = rater(linalg, sites, sides)
    // Parameters that are tied on one scale may not be on another.
    const near = similar?.kernel.lengths.length === sites.rows ? rate(similar.kernel) : undefined
    const { kernel, misfit } = fitLengths(rate, near ?? roughKernel(rate, sites.rows), Math.SQRT2)
    return { scales, kernel, misfit: scales.reduce((sum, scale) => sum + priceOf(scale), misfit) }
  }
}

const likelier = (a: Judged, b: Judged): Judged => (b.misfit < a.misfit ? b : a)

/** Moves one parameter along its ladder, up or down, for as long as the data gain by it. */
function climb(judge: Judge, from: Judged, axis: number, ladder: readonly Scale[]): Judged {
  const unpriced = ({ misfit, scales }: Judged): number => misfit - priceOf(scales[axis])
  let best = from
  for (const step of [1, -1]) {
    let last = from
    for (let rung = ladder.indexOf(from.scales[axis]) + step; ladder[rung]; rung += step) {
      const next = judge(from.scales.with(axis, ladder[rung]), last)
      best = likelier(best, next)
      if (!(unpriced(next) < unpriced(last))) break
      last = next
    }
  }
  return best
}

/**
 * The scales on which a Gaussian process finds the values likeliest. It starts from the better of
 * all linear and all logarithmic, and then takes each parameter in turn.
 */
function likeliestScales(linalg: Backend, { points, values }: Samples): readonly Scale[] {
  const ladders = laddersOf(points)
  const [linear, logs] = [ladders.map(() => LINEAR), logarithmic(ladders)]
  if (logs.every(isLinear) || points.cols < FEWEST_POINTS) return linear
  const some = thin(sitesOf(linalg, logs, points), MOST_POINTS)
  const judge = judgeOf(linalg, {
    points: selectColumns(points, some),
    values: selectColumns(values, some),
  })
  const start = likelier(judge(linear), judge(logs))
  return ladders.reduce((best, ladder, axis) => climb(judge, best, axis, ladder), start).scales
}

/** The rule that the option `scales` names. */
export function scaleRule(
  linalg: Backend,
  scales: 'linear' | 'log' | 'auto' = 'linear',
): ScaleRule | undefined {
  if (scales === 'auto') return (samples) => likeliestScales(linalg, samples)
  return scales === 'log' ? ({ points }) => logarithmic(laddersOf(points)) : undefined
}
