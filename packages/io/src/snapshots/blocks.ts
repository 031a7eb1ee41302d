import { entryArray, InputError, withinFile } from '@subspan/core'
import { column, columnRange, firstNonFinite, type Matrix } from '@subspan/linalg'
import type { Layout } from './layout'

type RangeReader = (start: number, out: Float64Array) => void

const BUFFER_VALUES = 2 ** 18

function readAdjacent(
  read: RangeReader,
  { unknowns }: Layout,
  out: Matrix,
  row: number,
  steps: readonly number[],
): void {
  const isOneRange = out.rows === unknowns && steps.every((step, j) => step === steps[0] + j)
  if (isOneRange) read(steps[0] * unknowns, out.data)
  else for (const [j, step] of steps.entries()) read(step * unknowns + row, column(out, j))
}

/** Reads a few unknowns of every snapshot at a time, and keeps the snapshots wanted. */
function readInterleaved(
  read: RangeReader,
  { count }: Layout,
  out: Matrix,
  row: number,
  steps: readonly number[],
): void {
  const { rows, data } = out
  const most = Math.min(rows, Math.ceil(BUFFER_VALUES / count))
  const buffer = new Float64Array(most * count)
  for (let done = 0; done < rows; done += most) {
    const height = Math.min(most, rows - done)
    read((row + done) * count, buffer.subarray(0, height * count))
    for (const [j, step] of steps.entries()) {
      for (let i = 0; i < height; i++) data[done + i + j * rows] = buffer[step + i * count]
    }
  }
}

/** Reads blocks of snapshots from their files. Of entries that can only be read whole it keeps the last. */
export class LayoutReader {
  private held?: { layout: Layout; values: Float64Array }

  /** Fills `out` with these snapshots of one file, from this row on. */
  read(layout: Layout, out: Matrix, row: number, steps: readonly number[]): void {
    const read = layout.interleaved ? readInterleaved : readAdjacent
    withinFile(layout.file.path, () => read(this.rangeReader(layout), layout, out, row, steps))
  }

  private rangeReader(layout: Layout): RangeReader {
    const { entry } = layout
    if (entry.kind === 'array' && entry.readRange) return entry.readRange
    if (this.held?.layout !== layout) this.held = { layout, values: entryArray(entry).data }
    const { values } = this.held
    return (start, out) => out.set(values.subarray(start, start + out.length))
  }
}

export function notFinite(value: number, snapshot: number, entry: number): InputError {
  return new InputError(`Snapshot ${snapshot} holds ${value} at entry ${entry}, counting from 0.`, {
    fix: 'Remove or repair that snapshot.',
  })
}

/** Reads any block of the matrix that these files form side by side. */
export function blockReader(
  layouts: readonly Layout[],
): (out: Matrix, firstRow?: number, firstSnapshot?: number) => Matrix {
  const reader = new LayoutReader()
  return (out, firstRow = 0, firstSnapshot = 0) => {
    let before = 0
    for (const layout of layouts) {
      const start = Math.max(before, firstSnapshot)
      const end = Math.min(before + layout.count, firstSnapshot + out.cols)
      const first = start - before
      before += layout.count
      if (start >= end) continue
      const part = columnRange(out, start - firstSnapshot, end - firstSnapshot)
      const steps = Array.from({ length: part.cols }, (_, j) => first + j)
      reader.read(layout, part, firstRow, steps)
      const at = firstNonFinite(part.data)
      if (at < 0) continue
      const [snapshot, entry] = [steps[Math.floor(at / part.rows)], firstRow + (at % part.rows)]
      throw notFinite(part.data[at], snapshot, entry).with({ file: layout.file.path })
    }
    if (firstRow + out.rows > layouts[0].unknowns || firstSnapshot + out.cols > before)
      throw new RangeError('The block reaches beyond the snapshots.')
    return out
  }
}
