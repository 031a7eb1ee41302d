// Training runs as snapshots. They are described, and formed a block at a time, so never copied whole.
import {
  type Basis,
  columnsBetween,
  eachColumn,
  type Field,
  fieldIndices,
  type LargeMatrix,
  type MatrixSource,
  type Model,
  matrixSourceOf,
  type TrainingRun,
} from '@subspan/core'
import { addScaled, column, gather, matrix, norm, scale } from '@subspan/linalg'
import { centred, meanOf, ROUNDING } from './decomposition/centring'
import { mapBlocks, sideBySide, withRowsScaled } from './decomposition/source'

export type Centring = 'none' | 'initial' | 'mean'

/** The snapshots that one run gives. */
export interface Piece<States = LargeMatrix> {
  readonly states: States
  /** Taken from each state, if not zero; 'previous' stands for the state before. */
  readonly less?: Float64Array | 'previous'
  /** Multiplies each snapshot. */
  readonly factors?: Float64Array
}

export interface SnapshotPlan<States = LargeMatrix> {
  readonly pieces: readonly Piece<States>[]
  /** Multiplies each entry. */
  readonly rowFactors?: Float64Array
  /** The entries that are kept, ascending, if not all. */
  readonly rows?: Int32Array
}

export interface Snapshots extends SnapshotPlan {
  /** How large the values were that each entry is a difference of, which sets its rounding error. */
  readonly subtracted: Float64Array
}

export function countOf({ states, less }: Piece): number {
  return less === 'previous' ? states.cols - 1 : states.cols
}

/** A piece's snapshots from `start` to before `end`. */
export function slicePiece(piece: Piece, start: number, end: number): Piece {
  const { states, less, factors } = piece
  return {
    less,
    states: columnsBetween(states, start, less === 'previous' ? end + 1 : end),
    factors: factors?.slice(start, end),
  }
}

function increments(states: MatrixSource): MatrixSource {
  return {
    rows: states.rows,
    cols: states.cols - 1,
    readBlock(out, row, first) {
      const before = matrix(out.rows, 1)
      states.readBlock(before, row, first)
      states.readBlock(out, row, first + 1)
      for (let j = out.cols - 1; j >= 0; j--)
        addScaled(column(out, j), -1, j > 0 ? column(out, j - 1) : before.data)
    },
  }
}

function pieceSource({ states, less, factors }: Piece, rowFactors?: Float64Array): MatrixSource {
  const given = matrixSourceOf(states)
  const differences = less === 'previous' ? increments(given) : centred(given, less)
  const scaled = withRowsScaled(differences, rowFactors)
  if (!factors) return scaled
  return mapBlocks(scaled, (block, _row, first) => {
    for (let j = 0; j < block.cols; j++) scale(column(block, j), factors[first + j])
  })
}

function selectedRows(source: MatrixSource, rows: Int32Array): MatrixSource {
  return {
    rows: rows.length,
    cols: source.cols,
    readBlock(out, row, first) {
      const start = rows[row]
      const span = matrix(rows[row + out.rows - 1] - start + 1, 1)
      const offsets = rows.subarray(row, row + out.rows).map((index) => index - start)
      for (let j = 0; j < out.cols; j++) {
        source.readBlock(span, start, first + j)
        gather(span.data, offsets, column(out, j))
      }
    },
  }
}

/** The snapshots side by side. */
export function snapshotSource({ pieces, rowFactors, rows }: SnapshotPlan): MatrixSource {
  const whole = sideBySide(pieces.map((piece) => pieceSource(piece, rowFactors)))
  return rows ? selectedRows(whole, rows) : whole
}

/** The offset of the trial space. */
export function offsetOf(runs: readonly TrainingRun[], center: Centring): Basis['offset'] {
  if (center === 'initial') return 'initial'
  if (center === 'none') return new Float64Array(runs[0].states.rows)
  return meanOf(sideBySide(runs.map(({ states }) => states)))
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
  const subtracted = new Float64Array(runs[0].states.rows)
  const allowFor = (reference: Float64Array): void => {
    for (let i = 0; i < subtracted.length; i++)
      subtracted[i] = Math.max(subtracted[i], Math.abs(reference[i]))
  }
  if (kind === 'increments') {
    for (const { states } of runs)
      for (const [, state] of eachColumn(columnsBetween(states, 0, states.cols - 1)))
        allowFor(state)
    return { pieces: runs.map(({ states }) => ({ states, less: 'previous' })), subtracted }
  }
  const references = runs.map((run) => offsetFor({ offset }, run))
  for (const reference of new Set(references)) allowFor(reference)
  const isZero = subtracted.every((size) => size === 0)
  const pieces = runs.map(({ states }, k) => ({ states, less: isZero ? undefined : references[k] }))
  return { pieces, subtracted }
}

/** For each entry, the root mean square of its field; 1 for a field of zeros or of rounding errors. */
export function fieldScales(snapshots: Snapshots, fields: readonly Field[]): Float64Array {
  return groupScales(snapshots, fields.map(fieldIndices), (rows) => rows.length)
}

/** For each entry, the typical norm of its group over the square root of `sizeOf` that group. */
function groupScales(
  snapshots: Snapshots,
  indices: readonly Int32Array[],
  sizeOf: (rows: Int32Array) => number,
): Float64Array {
  const source = snapshotSource(snapshots)
  const buffers = indices.map(({ length }) => new Float64Array(length))
  const lengths = new Float64Array(indices.length)
  for (const [, snapshot] of eachColumn(source)) {
    for (const [f, rows] of indices.entries()) {
      lengths[f] = Math.hypot(lengths[f], norm(gather(snapshot, rows, buffers[f])))
    }
  }
  const scales = new Float64Array(source.rows).fill(1)
  for (const [f, rows] of indices.entries()) {
    const typical = lengths[f] / Math.sqrt(source.cols)
    if (!(typical > 1e3 * ROUNDING * norm(gather(snapshots.subtracted, rows)))) continue
    for (const row of rows) scales[row] = typical / Math.sqrt(sizeOf(rows))
  }
  return scales
}

/** The scales of these runs' fields, centred as a basis for other variables was. */
export function centredFieldScales(
  { fields }: Model,
  runs: readonly TrainingRun[],
  { offset }: Basis,
): Float64Array {
  const center =
    offset === 'initial' ? offset : offset.some((value) => value !== 0) ? 'mean' : 'none'
  return fieldScales(collectSnapshots(runs, offsetOf(runs, center), 'states'), fields)
}

/**
 * For each entry, a scale that gives every scalar, vector and tensor the same energy in all, however
 * many entries it has. Components share one, so that a component of rounding errors stays small.
 */
export function vectorScales(
  snapshots: Snapshots,
  { fields, vectors = {} }: Pick<Model, 'fields' | 'vectors'>,
): Float64Array {
  const together = Object.values(vectors)
  const groups = [
    ...together.map((names) => fields.filter(({ name }) => names.includes(name))),
    ...fields.filter(({ name }) => !together.flat().includes(name)).map((field) => [field]),
  ]
  const indices = groups.map((group) =>
    Int32Array.from(group.flatMap((field) => [...fieldIndices(field)])),
  )
  const longest = Math.max(...indices.map(({ length }) => length))
  return groupScales(snapshots, indices, () => longest)
}

export function scaleSnapshots(snapshots: Snapshots, rowFactors: Float64Array): Snapshots {
  const subtracted = snapshots.subtracted.map((size, i) => size * rowFactors[i])
  return { ...snapshots, rowFactors, subtracted }
}

/**
 * Scales each snapshot to unit length. It zeroes those that are mere rounding, and those far
 * shorter than the rest that have under six digits, since scaling would magnify their errors.
 */
export function normalizeSnapshots(snapshots: Snapshots): Snapshots {
  const { subtracted } = snapshots
  const source = snapshotSource(snapshots)
  const lengths = new Float64Array(source.cols)
  for (const [j, snapshot] of eachColumn(source)) lengths[j] = norm(snapshot)
  const noise = ROUNDING * norm(subtracted)
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0)
  const shortest = Math.max(noise, Math.min(1e6 * noise, 1e-3 * longest))
  const factors = lengths.map((length) => (length > shortest ? 1 / length : 0))
  const magnification = norm(factors) / Math.sqrt(source.cols)
  let end = 0
  const pieces = snapshots.pieces.map((piece) => {
    end += countOf(piece)
    return { ...piece, factors: factors.subarray(end - countOf(piece), end) }
  })
  return { ...snapshots, pieces, subtracted: subtracted.map((size) => size * magnification) }
}

/** The given entries, which ascend, of each snapshot. */
export function restrictSnapshots(snapshots: Snapshots, rows: Int32Array): Snapshots {
  return { ...snapshots, rows, subtracted: gather(snapshots.subtracted, rows) }
}
