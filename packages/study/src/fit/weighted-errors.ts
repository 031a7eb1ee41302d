import { applyInnerProduct, decodeStates, encodeStates } from '@subspan/basis'
import { columnBlocks, columnsBetween, type InnerProduct, type TrainingRun } from '@subspan/core'
import { addScaled, type Backend, copyMatrix, dot, type Matrix } from '@subspan/linalg'
import { comparableStates } from '../rom/missing'
import { spansOf } from '../rom/prediction'
import type { ReducedModel } from '../rom/reduced-model'
import { predictIfAllowed } from '../trust/evidence'

/** |a - b|^2, or |a|^2, in an inner product. */
export function weightedSquare(weights: InnerProduct | undefined, a: Matrix, b?: Matrix): number {
  const difference = b ? copyMatrix(a) : a
  if (b) addScaled(difference.data, -1, b.data)
  return dot(difference.data, applyInnerProduct(weights, difference).data)
}

/**
 * The errors of a model and of its best fit over all the snapshots of its own training runs,
 * relative to them. The first is infinite if the model fails within their times.
 */
export function trainingErrors(
  linalg: Backend,
  rom: ReducedModel,
  runs: readonly TrainingRun[],
  weights?: InnerProduct,
): { training: number; projection: number } {
  const { windows } = rom.data
  const ends = windows.map(({ grid }) => grid.start + grid.steps * grid.step)
  let [miss, unfitted, size] = [0, 0, 0]
  for (const run of runs) {
    const prediction = predictIfAllowed(rom, run.parameters)
    const reached = (prediction?.times.length ?? 0) >= run.times.length
    for (const { window, start, end } of spansOf(run.times, ends)) {
      const { basis } = windows[window]
      for (const { block, first } of columnBlocks(columnsBetween(run.states, start, end))) {
        const times = run.times.subarray(start + first, start + first + block.cols)
        const fitted = decodeStates(linalg, basis, encodeStates(linalg, basis, block, run), run)
        size += weightedSquare(weights, block)
        unfitted += weightedSquare(weights, block, fitted)
        miss +=
          prediction && reached
            ? weightedSquare(weights, block, comparableStates(rom, prediction, times))
            : Infinity
      }
    }
  }
  return { training: Math.sqrt(miss / size), projection: Math.sqrt(unfitted / size) }
}
