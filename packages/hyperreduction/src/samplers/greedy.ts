import type { Provider, SampleRequest, Sampler } from '@subspan/core'
import { addScaled, type Backend, column, columnRange, type Matrix } from '@subspan/linalg'
import * as z from 'zod'
import { RowTriangle } from './row-triangle'
import { Selection } from './selection'

const options = z.strictObject({})

/** Columns to a product. A fit on the leading columns then skips the panels after them. */
const PANEL = 16

export const greedy: Provider<Sampler, typeof options> = {
  id: 'greedy',
  summary:
    "Rows where each vector is worst rebuilt from those before it; DEIM's, if one to a mode.",
  citation:
    'Choi and Carlberg, "Space-time least-squares Petrov-Galerkin projection for nonlinear model reduction", Algorithm 1.',
  options,
  create: (_options, { linalg }) => ({
    select: ({ bases, count }) => selectGreedily(linalg, { bases, count }),
  }),
}

export const gnatGreedy: Provider<Sampler, typeof options> = {
  id: 'gnat-greedy',
  summary: 'As greedy, but one row to a vector: it oversamples for the vectors that were cut off.',
  citation:
    'Carlberg, Bou-Mosleh and Farhat, "Efficient non-linear model reduction via a least-squares Petrov-Galerkin projection and compressive tensor approximations", Algorithm 5.',
  options,
  create: (_options, { linalg }) => ({
    looksAhead: true,
    select: (request) => selectGreedily(linalg, request),
  }),
}

/** Shares the picks evenly among the vectors, the first ones taking any left over. */
function selectGreedily(
  linalg: Backend,
  { bases, extended = bases, count }: SampleRequest,
): Int32Array {
  const size = bases[0].rows
  const vectors = Math.min(count, Math.max(...extended.map(({ cols }) => cols)))
  const fits = bases.map((basis, i) => nestedFit(linalg, basis, extended[i]))
  const selection = new Selection(size)
  const scores = new Float64Array(size)
  for (let vector = 0; vector < vectors; vector++) {
    scores.fill(0)
    for (const fit of fits) fit.addSquaredError(vector, scores)
    const picks = Math.floor(count / vectors) + (vector < count % vectors ? 1 : 0)
    for (let pick = 0; pick < picks; pick++) {
      const row = selection.addBest(scores)
      for (const fit of fits) fit.triangle.addRow(row)
    }
  }
  return Int32Array.from(selection.rows)
}

interface NestedFit {
  readonly triangle: RowTriangle
  /** Adds the squared error of a vector's gappy fit by the basis vectors before it. */
  addSquaredError(vector: number, scores: Float64Array): void
}

function nestedFit(linalg: Backend, basis: Matrix, extended: Matrix): NestedFit {
  const triangle = new RowTriangle(extended)
  const panels = Array.from({ length: Math.ceil(basis.cols / PANEL) }, (_, i) => {
    const panel = columnRange(basis, i * PANEL, Math.min(basis.cols, (i + 1) * PANEL))
    return { operator: linalg.operator(panel), coefficients: new Float64Array(panel.cols) }
  })
  const error = new Float64Array(basis.rows)
  const product = new Float64Array(basis.rows)
  return {
    triangle,
    addSquaredError(vector, scores) {
      if (vector >= extended.cols) return
      const fit = triangle.fit(vector, Math.min(vector, basis.cols))
      error.set(column(extended, vector))
      for (let start = 0; start < fit.length; start += PANEL) {
        const { operator, coefficients } = panels[start / PANEL]
        coefficients.fill(0).set(fit.subarray(start, start + PANEL))
        operator.apply(coefficients, product)
        addScaled(error, -1, product)
      }
      for (let i = 0; i < error.length; i++) scores[i] += error[i] * error[i]
    },
  }
}
