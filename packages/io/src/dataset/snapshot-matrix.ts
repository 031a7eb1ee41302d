import { columnBlocks, InputError, type MatrixSource } from '@subspan/core'
import { column, columnRange, copyBlock, type Matrix, matrix } from '@subspan/linalg'
import { LayoutReader, notFinite } from '../snapshots/blocks'
import { type Alignment, type Snapshot, storedValues } from './alignment'
import { Mask, type Stray } from './mask'
import type { RemeshedFields } from './remeshed'
import type { Shapes } from './shapes'

const ANY = 'To leave out every point that any snapshot lacks, give --missing any.'

/** One snapshot to a column: its fields one after another and any shape, in the first one's order of places, with 0 where all lack a value. */
export class SnapshotMatrix implements MatrixSource {
  readonly rows: number
  readonly cols: number
  private readonly sizes: readonly number[]
  private readonly readers: readonly LayoutReader[]
  private readonly mask: Mask
  /** The column from which each entry was first seen to be missing or not. */
  private firstRead?: number

  constructor(
    private readonly snapshots: readonly Snapshot[],
    private readonly alignment: Alignment,
    private readonly remeshed: RemeshedFields,
    private readonly shapes?: Shapes,
  ) {
    const sizes = alignment.first.source.fields.map(({ layout }) => layout.unknowns)
    this.sizes = shapes ? [...sizes, 3 * shapes.field.count] : sizes
    this.readers = sizes.map(() => new LayoutReader())
    this.rows = this.sizes.reduce((sum, size) => sum + size, 0)
    this.cols = snapshots.length
    this.mask = new Mask(this.rows)
  }

  readonly readBlock = (out: Matrix, firstRow: number, firstColumn: number): void => {
    this.readStored(out, firstRow, firstColumn)
    this.firstRead ??= firstColumn
    const stray = this.mask.apply(out, firstRow)
    if (stray) throw this.strayError(stray, firstRow, firstColumn)
  }

  /** The entries that are left out, once every row has been read. */
  missing(): Int32Array {
    const missing = this.mask.missing()
    if (missing.length < this.rows) return missing
    throw new InputError('Every value is missing.', { file: this.snapshots[0].source.file.path })
  }

  /** Reads all snapshots once, to leave out the entries that any of them lacks. */
  dropAnyMissing(): void {
    const { rows, cols } = this
    const stored = { rows, cols, readBlock: this.readStored.bind(this) }
    function* blocks(): Generator<Matrix> {
      for (const { block } of columnBlocks(stored)) yield block
    }
    this.mask.dropAny(blocks())
  }

  private strayError(stray: Stray, firstRow: number, firstColumn: number): InputError {
    const at = stray.isMissingElsewhere ? (this.firstRead ?? 0) : firstColumn + stray.column
    const value = stray.isMissingElsewhere ? Number.NaN : stray.value
    const { source, step } = this.snapshots[at]
    const error = notFinite(value, step, firstRow + stray.row).with({ file: source.file.path })
    return Number.isNaN(value) ? error.with({ fix: `${error.details.fix} ${ANY}` }) : error
  }

  private readStored(out: Matrix, firstRow: number, firstColumn: number): void {
    const wanted = this.snapshots.slice(firstColumn, firstColumn + out.cols)
    for (let start = 0, end = 0; start < wanted.length; start = end) {
      while (end < wanted.length && wanted[end].source === wanted[start].source) end++
      this.readFile(columnRange(out, start, end), firstRow, wanted.slice(start, end))
    }
  }

  /** Of snapshots that share a file. */
  private readFile(out: Matrix, firstRow: number, snapshots: readonly Snapshot[]): void {
    let offset = 0
    for (const [f, size] of this.sizes.entries()) {
      const from = Math.max(firstRow, offset)
      const rows = Math.min(firstRow + out.rows, offset + size) - from
      if (rows > 0) {
        const part = rows === out.rows ? out : matrix(rows, out.cols)
        this.readField(f, part, from - offset, snapshots)
        if (part !== out) copyBlock(rows, out.cols, [part, 0, 0], [out, from - firstRow, 0])
      }
      offset += size
    }
  }

  private readField(f: number, out: Matrix, row: number, snapshots: readonly Snapshot[]): void {
    if (this.shapes && f === this.readers.length) {
      for (const [j, snapshot] of snapshots.entries())
        column(out, j).set(this.shapes.pointsOf(snapshot).subarray(row, row + out.rows))
      return
    }
    const { layout, field, steps } = snapshots[0].source.fields[f]
    if (!field) {
      this.readers[f].read(
        layout,
        out,
        row,
        snapshots.map(({ step }) => steps[step]),
      )
      return
    }
    const { components } = field
    const turn = this.alignment.componentOrder(snapshots[0].source, f)
    for (const [j, snapshot] of snapshots.entries()) {
      const { kind, order } = this.alignment.matchOf(snapshot, f)
      if (kind !== 'different' && !order && !turn) {
        this.readers[f].read(layout, columnRange(out, j, j + 1), row, [steps[snapshot.step]])
        continue
      }
      const stored =
        kind === 'different'
          ? this.remeshed.valuesOf(snapshot, f)
          : storedValues(this.readers[f], snapshot, f)
      const values = column(out, j)
      for (let i = 0; i < values.length; i++) {
        const [place, k] = [Math.floor((row + i) / components), (row + i) % components]
        values[i] = stored[components * (order ? order[place] : place) + (turn ? turn[k] : k)]
      }
    }
  }
}
