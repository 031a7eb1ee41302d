import { columnBlocks, columnsBetween, type Field } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import type { FullRun } from '../results/simulation'
import type { RunErrors } from '../results/study'
import type { FieldSpread } from './spread'

export type VariationErrors = Pick<RunErrors, 'variation' | 'worst' | 'worstField'>

/** Squared norms for each field, summed over the snapshots that count. */
export interface Misses {
  readonly miss: readonly number[]
  readonly reference: readonly number[]
  readonly snapshots: number
}

/** The squared norm of one field in column j of a - b, or of a. */
export function fieldSquare(
  { offset, stride, count }: Field,
  j: number,
  a: Matrix,
  b?: Matrix,
): number {
  const [x, y] = [a.data, b?.data]
  let sum = 0
  for (let i = 0, k = j * a.rows + offset; i < count; i++, k += stride) {
    const difference = y ? x[k] - y[k] : x[k]
    sum += difference * difference
  }
  return sum
}

/** Errors leave out the first state of a run in time, which a model is given. */
export function firstCounted({ times }: Pick<FullRun, 'times'>): number {
  return times.length > 1 ? 1 : 0
}

/** Goes through a full run once, a block at a time, beside the states that stand for it. */
export function missesOf(
  fields: readonly Field[],
  full: Pick<FullRun, 'times' | 'states'>,
  statesAt: (times: Float64Array, exact: Matrix) => Matrix,
): Misses {
  const [miss, reference] = [fields.map(() => 0), fields.map(() => 0)]
  const skipped = firstCounted(full)
  const counted = columnsBetween(full.states, skipped, full.states.cols)
  for (const { block, first } of columnBlocks(counted)) {
    const states = statesAt(
      full.times.subarray(skipped + first, skipped + first + block.cols),
      block,
    )
    for (let j = 0; j < block.cols; j++) {
      for (const [f, field] of fields.entries()) {
        miss[f] += fieldSquare(field, j, block, states)
        reference[f] += fieldSquare(field, j, block)
      }
    }
  }
  return { miss, reference, snapshots: counted.cols }
}

/** The root mean square of the error in each field, over that of its variation in training. */
export function variationErrors(
  spread: readonly FieldSpread[],
  { miss, snapshots }: Pick<Misses, 'miss' | 'snapshots'>,
): VariationErrors {
  const errors = spread.map(({ fields, variance }) => {
    const sum = fields.reduce((total, f) => total + miss[f], 0)
    return Number.isNaN(sum) ? Number.POSITIVE_INFINITY : Math.sqrt(sum / snapshots / variance)
  })
  if (errors.length === 0) return noVariationErrors(spread)
  const worst = Math.max(...errors)
  return {
    worst,
    worstField: spread[errors.indexOf(worst)].name,
    variation: Object.fromEntries(spread.map(({ name }, k) => [name, errors[k]])),
  }
}

/** Those of a run that did not finish. */
export function noVariationErrors(spread: readonly FieldSpread[]): VariationErrors {
  const variation = Object.fromEntries(spread.map(({ name }) => [name, null]))
  return { worst: null, worstField: null, variation }
}

/** The error of the whole state, relative where the reference is not zero, else absolute. */
export function relativeError({ miss, reference }: Misses): number {
  const [error, size] = [miss, reference].map((parts) => parts.reduce((a, b) => a + b, 0))
  return Math.sqrt(size > 0 ? error / size : error)
}

/** Those of several runs, or of the windows of one, as one. */
export function pooled(parts: readonly Misses[]): Misses {
  const total = (key: 'miss' | 'reference'): number[] =>
    parts[0][key].map((_, f) => parts.reduce((sum, part) => sum + part[key][f], 0))
  const snapshots = parts.reduce((sum, part) => sum + part.snapshots, 0)
  return { miss: total('miss'), reference: total('reference'), snapshots }
}

/** `error.worst` and `error.relative`. Without a spread the second stands for both. */
export function bothErrors(
  spread: readonly FieldSpread[],
  misses: Misses,
): { worst: number; relative: number } {
  const relative = relativeError(misses)
  return { worst: variationErrors(spread, misses).worst ?? relative, relative }
}
