// Training runs as snapshots. Each step wraps the one before, so that the states are never copied.
import { type Basis, type Field, fieldIndices, type Model, type TrainingRun } from '@subspan/core'
import { column, gather, matrix, norm, scale } from '@subspan/linalg'
import { meanOf, ROUNDING } from './decomposition/centring'
import {
  eachSnapshot,
  mapBlocks,
  type SnapshotSource,
  withRowsScaled,
} from './decomposition/source'

export type Centring = 'none' | 'initial' | 'mean'

export interface Snapshots {
  readonly source: SnapshotSource
  /** How large the values were that each entry is a difference of, which sets its rounding error. */
  readonly subtracted: Float64Array
}

/** A snapshot: a state, less a reference. */
type Difference = readonly [state: Float64Array, reference: Float64Array]

function differenceSource(unknowns: number, differences: readonly Difference[]): SnapshotSource {
  return {
    unknowns,
    count: differences.length,
    readBlock({ rows, cols, data }, row, first) {
      for (let j = 0; j < cols; j++) {
        const [state, reference] = differences[first + j]
        for (let i = 0; i < rows; i++) data[i + j * rows] = state[row + i] - reference[row + i]
      }
    },
  }
}

function statesOf({ states }: TrainingRun): Float64Array[] {
  return Array.from({ length: states.cols }, (_, j) => column(states, j))
}

/** The offset of the trial space. */
export function offsetOf(runs: readonly TrainingRun[], center: Centring): Basis['offset'] {
  if (center === 'initial') return 'initial'
  const zero = new Float64Array(runs[0].states.rows)
  return center === 'none' ? zero : meanOf(collectSnapshots(runs, zero, 'states').source)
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
): Snapshots {
  const differences = runs.flatMap((run): Difference[] => {
    const states = statesOf(run)
    return kind === 'increments'
      ? states.slice(1).map((state, j) => [state, states[j]])
      : states.map((state) => [state, offsetFor({ offset }, run)])
  })
  const subtracted = new Float64Array(runs[0].states.rows)
  for (const reference of new Set(differences.map(([, reference]) => reference))) {
    for (let i = 0; i < subtracted.length; i++)
      subtracted[i] = Math.max(subtracted[i], Math.abs(reference[i]))
  }
  return { source: differenceSource(subtracted.length, differences), subtracted }
}

/** For each entry, the root mean square of its field; 1 for a field of zeros or of rounding errors. */
export function fieldScales(
  { source, subtracted }: Snapshots,
  fields: readonly Field[],
): Float64Array {
  const indices = fields.map(fieldIndices)
  const buffers = indices.map(({ length }) => new Float64Array(length))
  const lengths = new Float64Array(fields.length)
  for (const snapshot of eachSnapshot(source)) {
    for (const [f, rows] of indices.entries()) {
      lengths[f] = Math.hypot(lengths[f], norm(gather(snapshot, rows, buffers[f])))
    }
  }
  const scales = new Float64Array(source.unknowns).fill(1)
  for (const [f, rows] of indices.entries()) {
    const typical = lengths[f] / Math.sqrt(source.count)
    if (!(typical > 1e3 * ROUNDING * norm(gather(subtracted, rows)))) continue
    for (const row of rows) scales[row] = typical / Math.sqrt(rows.length)
  }
  return scales
}

/** The scales of these runs' fields, centred as a basis for other variables was. */
export function scalesAbout(
  { fields }: Model,
  runs: readonly TrainingRun[],
  { offset }: Basis,
): Float64Array {
  const center =
    offset === 'initial' ? offset : offset.some((value) => value !== 0) ? 'mean' : 'none'
  return fieldScales(collectSnapshots(runs, offsetOf(runs, center), 'states'), fields)
}

export function scaleSnapshots(
  { source, subtracted }: Snapshots,
  factors: Float64Array,
): Snapshots {
  return {
    source: withRowsScaled(source, factors),
    subtracted: subtracted.map((size, i) => size * factors[i]),
  }
}

/**
 * Scales each snapshot to unit length. It zeroes those that are mere rounding, and those far
 * shorter than the rest that have under six digits, since scaling would magnify their errors.
 */
export function normalizeSnapshots({ source, subtracted }: Snapshots): Snapshots {
  const lengths = Float64Array.from(Array.from(eachSnapshot(source), norm))
  const noise = ROUNDING * norm(subtracted)
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0)
  const shortest = Math.max(noise, Math.min(1e6 * noise, 1e-3 * longest))
  const factors = lengths.map((length) => (length > shortest ? 1 / length : 0))
  const magnification = norm(factors) / Math.sqrt(source.count)
  return {
    source: mapBlocks(source, (block, _row, first) => {
      for (let j = 0; j < block.cols; j++) scale(column(block, j), factors[first + j])
    }),
    subtracted: subtracted.map((size) => size * magnification),
  }
}

/** The given entries, which ascend, of each snapshot. */
export function restrictSnapshots({ source, subtracted }: Snapshots, rows: Int32Array): Snapshots {
  const readBlock: SnapshotSource['readBlock'] = (out, row, first) => {
    const start = rows[row]
    const span = matrix(rows[row + out.rows - 1] - start + 1, 1)
    const offsets = rows.subarray(row, row + out.rows).map((index) => index - start)
    for (let j = 0; j < out.cols; j++) {
      source.readBlock(span, start, first + j)
      gather(span.data, offsets, column(out, j))
    }
  }
  return {
    source: { unknowns: rows.length, count: source.count, readBlock },
    subtracted: gather(subtracted, rows),
  }
}
