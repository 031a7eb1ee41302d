import { type Backend, type Matrix, matrix } from '@subspan/linalg'
import { covarianceMatrix, FAMILIES, type Family, type Kernel } from './kernel'
import { deviance } from './likelihood'

export interface Rated {
  readonly kernel: Kernel
  /** Twice the negative logarithm of the posterior density. */
  readonly misfit: number
}

type Term = 'trend' | 'nugget'

export type Rate = (kernel: Kernel) => Rated

/** In standard deviations of the points. The prior of a length is log-normal about `usual`. */
const LENGTH = { least: 1 / 32, usual: 3, most: 1000, logSpread: 1.5 }
/** The variances at which a term is first tried, and between which it is then sought. */
const LEVELS = {
  trend: { first: [1, 100], least: 0.01, most: 1e12 },
  nugget: { first: [1e-10, 1e-7, 1e-4, 1e-2], least: 1e-13, most: 10 },
}
/** What a trend or noise must take off the deviance to be believed. */
const PRICE = { trend: 2, nugget: 6 }
/** Less is rounding, which must not steer the search. */
const LEAST_GAIN = 0.05

function penalty({ lengths, trend, nugget }: Kernel): number {
  let sum = (trend > 0 ? PRICE.trend : 0) + (nugget > 0 ? PRICE.nugget : 0)
  for (const length of lengths) sum += (Math.log(length / LENGTH.usual) / LENGTH.logSpread) ** 2
  return sum
}

/** @param sides - From `onesAndRoot`. */
export function rater(linalg: Backend, points: Matrix, sides: Matrix): Rate {
  const buffer = matrix(points.cols, points.cols)
  return (kernel) => ({
    kernel,
    misfit: deviance(linalg, covarianceMatrix(kernel, points, buffer), sides) + penalty(kernel),
  })
}

function better(holder: Rated, challenger: Rated): Rated {
  return challenger.misfit < holder.misfit - LEAST_GAIN ? challenger : holder
}

/** A kernel with one of its sizes multiplied by a ratio. Undefined if that is out of bounds. */
type Move = (kernel: Kernel, ratio: number) => Kernel | undefined

/** Of one length, or of all. */
function lengthMove(axis?: number): Move {
  return (kernel, ratio) => {
    const lengths = kernel.lengths.map((length, i) => (i === (axis ?? i) ? length * ratio : length))
    const isWithin = lengths.every((length) => length >= LENGTH.least && length <= LENGTH.most)
    return isWithin ? { ...kernel, lengths } : undefined
  }
}

function levelMove(term: Term): Move {
  const { least, most } = LEVELS[term]
  return (kernel, ratio) => {
    const level = kernel[term] * ratio
    return level >= least && level <= most ? { ...kernel, [term]: level } : undefined
  }
}

function repeatMove(rate: Rate, from: Rated, move: Move, ratio: number): Rated {
  const kernel = move(from.kernel, ratio)
  const next = kernel ? better(from, rate(kernel)) : from
  return next === from ? from : repeatMove(rate, next, move, ratio)
}

/** Moves by the stride, up or else down, for as long as that helps. */
function descend(rate: Rate, from: Rated, move: Move, stride: number): Rated {
  const raised = repeatMove(rate, from, move, stride)
  return raised === from ? repeatMove(rate, from, move, 1 / stride) : raised
}

/** All the lengths together, then each alone. */
export function fitLengths(rate: Rate, from: Rated, stride: number): Rated {
  const { lengths } = from.kernel
  const axes = lengths.length > 1 ? [undefined, ...lengths.keys()] : [undefined]
  return axes.reduce((best, axis) => descend(rate, best, lengthMove(axis), stride), from)
}

/** Tries the term on and off by leaps, since the misfit is flat wherever it is too small to matter. */
function fitTerm(rate: Rate, from: Rated, term: Term): Rated {
  const leaps = from.kernel[term] > 0 ? [0] : LEVELS[term].first
  const best = leaps.map((level) => rate({ ...from.kernel, [term]: level })).reduce(better, from)
  return descend(rate, best, levelMove(term), 10)
}

/** Tries each family without noise, from the same lengths. */
function fitFamily(rate: Rate, from: Rated, stride: number): Rated {
  const { kernel } = from
  return FAMILIES.filter((family) => family !== kernel.family || kernel.nugget > 0)
    .map((family) => fitLengths(rate, rate({ ...kernel, family, nugget: 0 }), stride))
    .reduce(better, from)
}

/**
 * The likeliest kernel with no trend, to a factor of 2 in its lengths, by coordinate descent. Noise
 * and a rough family explain the same data, and each is a minimum of its own, so both are followed.
 */
export function roughKernel(rate: Rate, dimension: number): Rated {
  const lengths = new Float64Array(dimension).fill(LENGTH.usual)
  const start = (family: Family, nugget: number): Rated =>
    fitLengths(rate, rate({ family, lengths, trend: 0, nugget }), 2)
  const clean = fitFamily(rate, start('matern-5/2', 0), 2)
  return better(clean, fitTerm(rate, start('squared-exponential', 1e-4), 'nugget'))
}

export function refineKernel(rate: Rate, from: Rated): Rated {
  const round = (best: Rated, stride: number): Rated =>
    fitLengths(rate, fitTerm(rate, fitTerm(rate, best, 'nugget'), 'trend'), stride)
  return round(fitFamily(rate, round(from, Math.SQRT2), Math.SQRT2), 2 ** 0.25)
}

/** For a kernel from some of the samples: the rest may show noise, or detail, that those did not. */
export function adaptKernel(rate: Rate, kernel: Kernel): Rated {
  const best = FAMILIES.map((family) => rate({ ...kernel, family })).reduce(better)
  return descend(rate, fitTerm(rate, best, 'nugget'), lengthMove(), Math.SQRT2)
}
