import { type Basis, type Field, fieldIndices, type TrainingRun } from '@subspan/core'
import { addScaled, column, columnRange, type Matrix, matrix, norm, scale } from '@subspan/linalg'

export type Centring = 'none' | 'initial' | 'mean'

/** The offset of the trial space. */
export function offsetOf(runs: readonly TrainingRun[], center: Centring): Basis['offset'] {
  if (center === 'initial') return 'initial'
  const offset = new Float64Array(runs[0].states.rows)
  if (center === 'none') return offset
  const count = runs.reduce((sum, { states }) => sum + states.cols, 0)
  for (const { states } of runs) {
    for (let j = 0; j < states.cols; j++) addScaled(offset, 1 / count, column(states, j))
  }
  return offset
}

/** The offset that applies to one run. */
export function offsetFor(
  { offset }: Pick<Basis, 'offset'>,
  run: Pick<TrainingRun, 'initialState'>,
): Float64Array {
  return offset === 'initial' ? run.initialState : offset
}

/** The states of all runs less the offset, or their increments x^(n+1) - x^n, side by side. */
export function collectSnapshots(
  runs: readonly TrainingRun[],
  offset: Basis['offset'],
  kind: 'states' | 'increments',
): Matrix {
  const skipped = kind === 'increments' ? 1 : 0
  const count = runs.reduce((sum, { states }) => sum + states.cols - skipped, 0)
  const result = matrix(runs[0].states.rows, count)
  let next = 0
  for (const run of runs) {
    for (let j = skipped; j < run.states.cols; j++) {
      const snapshot = column(result, next++)
      snapshot.set(column(run.states, j))
      addScaled(snapshot, -1, skipped ? column(run.states, j - 1) : offsetFor({ offset }, run))
    }
  }
  return result
}

/** For each entry, the root mean square of its field over the snapshots; 1 for a field of zeros. */
export function fieldScales(snapshots: Matrix, fields: readonly Field[]): Float64Array {
  const scales = new Float64Array(snapshots.rows)
  for (const field of fields) {
    const indices = fieldIndices(field)
    let sum = 0
    for (let j = 0; j < snapshots.cols; j++) {
      const snapshot = column(snapshots, j)
      for (let i = 0; i < indices.length; i++) sum += snapshot[indices[i]] ** 2
    }
    const rootMeanSquare = Math.sqrt(sum / (field.count * snapshots.cols))
    for (const entry of indices) scales[entry] = rootMeanSquare || 1
  }
  return scales
}

/** Scales each snapshot to unit length in place, dropping those that are zero. */
export function normalizeSnapshots(snapshots: Matrix): Matrix {
  let kept = 0
  for (let j = 0; j < snapshots.cols; j++) {
    const snapshot = column(snapshots, j)
    const length = norm(snapshot)
    if (length === 0) continue
    scale(snapshot, 1 / length)
    column(snapshots, kept++).set(snapshot)
  }
  return columnRange(snapshots, 0, kept)
}
