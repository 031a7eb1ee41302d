import { InputError, type SurrogateData } from '@subspan/core'
import {
  type Backend,
  column,
  copyMatrix,
  fromColumns,
  type Matrix,
  matrix,
  norm,
  scaleRows,
} from '@subspan/linalg'
import { polyharmonic } from '../interpolators/radial'
import { type Frame, frameOf, standardized, toFrame } from '../interpolators/standardize'

/** The terms of a fitted law: [1, mu] x [1, q], then q_i q_j for j <= i if it is quadratic. */
export interface Terms {
  readonly modes: number
  readonly frame: Frame
  readonly quadratic: boolean
  /** The largest norm in the data, which q is divided by. */
  readonly size: number
}

/** q -> weights terms(q, mu), and where its runs start. Plain data. */
export interface Law extends Terms {
  readonly weights: Matrix
  readonly starts: unknown
}

/** One pair of the regression. */
export interface Sample {
  readonly point: Float64Array
  readonly state: Float64Array
  readonly target: Float64Array
}

const MOST_TERMS = 3000

function affineCount({ modes, frame }: Terms): number {
  return (1 + frame.axes.cols) * (1 + modes)
}

function termCount(terms: Terms): number {
  return affineCount(terms) + (terms.quadratic ? (terms.modes * (terms.modes + 1)) / 2 : 0)
}

export function termsFor(linalg: Backend, data: SurrogateData, quadratic: boolean): Terms {
  let size = Number.MIN_VALUE
  for (const run of data.coordinates) {
    for (let j = 0; j < run.cols; j++) size = Math.max(size, norm(column(run, j)))
  }
  const modes = data.coordinates[0].rows
  const terms = { modes, frame: frameOf(linalg, data.points), quadratic, size }
  if (termCount(terms) <= MOST_TERMS) return terms
  throw new InputError(
    `${modes} modes make ${termCount(terms)} terms, and ${MOST_TERMS} can be fitted.`,
    {
      fix: 'Use fewer modes.',
    },
  )
}

function evaluateTerms(terms: Terms, mu: Float64Array, q: Float64Array, out: Float64Array): void {
  const { modes, size } = terms
  out[0] = 1
  for (let i = 0; i < modes; i++) out[1 + i] = q[i] / size
  let next = 1 + modes
  for (let p = 0; p < mu.length; p++) {
    for (let i = 0; i <= modes; i++) out[next++] = mu[p] * out[i]
  }
  if (!terms.quadratic) return
  for (let i = 1; i <= modes; i++) {
    for (let j = 1; j <= i; j++) out[next++] = out[i] * out[j]
  }
}

/**
 * The weights W that minimise mean |W terms - target|^2 + penalty^2 |W G|^2, for any penalty, from
 * one SVD. G is `quadraticFactor` on the quadratic terms and 1 on the others.
 */
export function ridgeRegression(
  linalg: Backend,
  terms: Terms,
  samples: readonly Sample[],
  quadraticFactor = 1,
): (penalty: number) => Matrix {
  const design = matrix(termCount(terms), samples.length)
  for (const [j, { point, state }] of samples.entries())
    evaluateTerms(terms, toFrame(terms.frame, point), state, column(design, j))
  const factors = new Float64Array(design.rows)
    .fill(1)
    .fill(1 / quadraticFactor, affineCount(terms))
  const { u, singularValues, v } = linalg.svd(scaleRows(design, factors), {
    keep: (values) => values.filter((value) => value > 1e-13 * values[0]).length,
  })
  const targets = fromColumns(samples.map(({ target }) => target))
  const projected = linalg.multiply(v, targets, { transposeA: true, transposeB: true })
  scaleRows(u, factors)
  return (penalty) => {
    const filter = singularValues.map((s) => s / (s * s + samples.length * penalty ** 2))
    const filtered = scaleRows(copyMatrix(projected), filter)
    return linalg.multiply(filtered, u, { transposeA: true, transposeB: true })
  }
}

function startInterpolator(linalg: Backend): ReturnType<typeof standardized> {
  return standardized<unknown>(linalg, polyharmonic(linalg, 2))
}

export function fitStarts(linalg: Backend, { points, coordinates }: SurrogateData): unknown {
  return startInterpolator(linalg).fit(
    points,
    fromColumns(coordinates.map((run) => column(run, 0))),
  )
}

export interface LoadedLaw {
  /** Sets the parameters, and gives the initial coordinates there. */
  begin(point: Float64Array): Float64Array
  /** `out` may be `q`. */
  apply(q: Float64Array, out: Float64Array): void
}

export function loadLaw(linalg: Backend, law: Law): LoadedLaw {
  const startAt = startInterpolator(linalg).load(law.starts as never)
  const operator = linalg.operator(law.weights)
  const mu = new Float64Array(law.frame.axes.cols)
  const values = new Float64Array(termCount(law))
  return {
    begin(point) {
      const start = new Float64Array(law.modes)
      toFrame(law.frame, point, mu)
      startAt(point, start)
      return start
    },
    apply(q, out) {
      evaluateTerms(law, mu, q, values)
      operator.apply(values, out)
    },
  }
}
