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
  first: number,
): void {
  if (out.rows === unknowns) read(first * unknowns, out.data)
  else for (let j = 0; j < out.cols; j++) read((first + j) * unknowns + row, column(out, j))
}

/** Reads a few unknowns of every snapshot at a time, and keeps the snapshots wanted. */
function readInterleaved(
  read: RangeReader,
  { count }: Layout,
  out: Matrix,
  row: number,
  first: number,
): void {
  const { rows, cols, data } = out
  const step = Math.min(rows, Math.ceil(BUFFER_VALUES / count))
  const buffer = new Float64Array(step * count)
  for (let done = 0; done < rows; done += step) {
    const height = Math.min(step, rows - done)
    read((row + done) * count, buffer.subarray(0, height * count))
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < height; i++) data[done + i + j * rows] = buffer[first + j + i * count]
    }
  }
}

function requireFinite({ rows, data }: Matrix, row: number, first: number): void {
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

/** Reads any block of the matrix that these files form side by side. */
export function blockReader(
  layouts: readonly Layout[],
): (out: Matrix, firstRow?: number, firstSnapshot?: number) => Matrix {
  /** The last entry that could only be read whole. */
  let held: { layout: Layout; values: Float64Array } | undefined

  function rangeReader(layout: Layout): RangeReader {
    const { entry } = layout
    if (entry.kind === 'array' && entry.readRange) return entry.readRange
    if (held?.layout !== layout) held = { layout, values: entryArray(entry).data }
    const { values } = held
    return (start, out) => out.set(values.subarray(start, start + out.length))
  }

  return (out, firstRow = 0, firstSnapshot = 0) => {
    let before = 0
    for (const layout of layouts) {
      const start = Math.max(before, firstSnapshot)
      const end = Math.min(before + layout.count, firstSnapshot + out.cols)
      const first = start - before
      before += layout.count
      if (start >= end) continue
      const part = columnRange(out, start - firstSnapshot, end - firstSnapshot)
      withinFile(layout.file.path, () => {
        const read = layout.interleaved ? readInterleaved : readAdjacent
        read(rangeReader(layout), layout, part, firstRow, first)
        requireFinite(part, firstRow, first)
      })
    }
    if (firstRow + out.rows > layouts[0].unknowns || firstSnapshot + out.cols > before)
      throw new RangeError('The block reaches beyond the snapshots.')
    return out
  }
}
