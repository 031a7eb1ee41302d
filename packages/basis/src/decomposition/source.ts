import { InputError } from '@subspan/core'
import {
  type Backend,
  column,
  columnRange,
  copyBlock,
  firstNonFinite,
  type Matrix,
  matrix,
  scaleRows,
} from '@subspan/linalg'

/** Snapshots, one to a column, that are read a block at a time, and perhaps more than once. */
export interface SnapshotSource {
  readonly unknowns: number
  readonly count: number
  /** Fills `out` with the block that has its corner at this row and snapshot. */
  readBlock(out: Matrix, firstRow: number, firstSnapshot: number): void
}

/** Panels of this many numbers stay in cache. */
const CACHED_ENTRIES = 2 ** 18

export function sourceOf(snapshots: Matrix | SnapshotSource): SnapshotSource {
  if ('readBlock' in snapshots) return snapshots
  return {
    unknowns: snapshots.rows,
    count: snapshots.cols,
    readBlock: (out, row, col) => copyBlock(out.rows, out.cols, [snapshots, row, col], [out, 0, 0]),
  }
}

/** The source, with each block changed in place as it is read. */
export function mapBlocks(
  source: SnapshotSource,
  change: SnapshotSource['readBlock'],
): SnapshotSource {
  return {
    unknowns: source.unknowns,
    count: source.count,
    readBlock(out, row, col) {
      source.readBlock(out, row, col)
      change(out, row, col)
    },
  }
}

export function withRowsScaled(
  source: SnapshotSource,
  factors: Float64Array | undefined,
): SnapshotSource {
  return factors
    ? mapBlocks(source, (block, row) => scaleRows(block, factors.subarray(row)))
    : source
}

export function readAll(source: SnapshotSource): Matrix {
  const snapshots = matrix(source.unknowns, source.count)
  source.readBlock(snapshots, 0, 0)
  return snapshots
}

/** Some rows of all snapshots at a time, top down, in one buffer. */
export function* rowPanels(source: SnapshotSource, entries = CACHED_ENTRIES): Generator<Matrix> {
  const { unknowns, count } = source
  const height = Math.min(unknowns, 512 * Math.ceil(entries / count / 512))
  const buffer = new Float64Array(height * count)
  for (let row = 0; row < unknowns; row += height) {
    const rows = Math.min(height, unknowns - row)
    const panel = matrix(rows, count, buffer.subarray(0, rows * count))
    source.readBlock(panel, row, 0)
    yield panel
  }
}

/** Some whole snapshots at a time, in one buffer. */
export function* columnBlocks(source: SnapshotSource, entries = CACHED_ENTRIES): Generator<Matrix> {
  const { unknowns, count } = source
  const buffer = matrix(unknowns, Math.min(count, Math.ceil(entries / unknowns)))
  for (let first = 0; first < count; first += buffer.cols) {
    const block = columnRange(buffer, 0, Math.min(buffer.cols, count - first))
    source.readBlock(block, 0, first)
    yield block
  }
}

/** Each snapshot in turn, valid until the next. */
export function* eachSnapshot(source: SnapshotSource): Generator<Float64Array> {
  for (const block of columnBlocks(source)) {
    for (let j = 0; j < block.cols; j++) yield column(block, j)
  }
}

/** A X, in one pass over A. */
export function multiplySource(
  linalg: Backend,
  source: SnapshotSource,
  x: Matrix,
  panelEntries?: number,
): Matrix {
  const result = matrix(source.unknowns, x.cols)
  let row = 0
  for (const panel of rowPanels(source, panelEntries)) {
    copyBlock(panel.rows, x.cols, [linalg.multiply(panel, x), 0, 0], [result, row, 0])
    row += panel.rows
  }
  return result
}

export function requireSnapshots({ unknowns, count }: SnapshotSource): void {
  if (unknowns === 0 || count === 0) throw new InputError('There are no snapshots to decompose.')
}

/** For a block with its corner at this row and snapshot. */
export function requireFinite({ rows, data }: Matrix, row = 0, first = 0): void {
  const at = firstNonFinite(data)
  if (at < 0) return
  const [snapshot, entry] = [first + Math.floor(at / rows), row + (at % rows)]
  throw new InputError(
    `Snapshot ${snapshot} holds ${data[at]} at entry ${entry}, counting from 0.`,
    {
      fix: 'Remove or repair that snapshot.',
    },
  )
}
