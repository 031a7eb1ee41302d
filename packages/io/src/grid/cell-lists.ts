import type { ViewGrid } from '@subspan/core'
import { damaged } from '../limits'
import { CELL } from './cell-types'

/** The cells of a grid, without its points. */
export type Cells = Omit<ViewGrid, 'points'>

/** Where each of some runs ends, given their lengths. */
export function runningTotals(lengths: ArrayLike<number>): Int32Array {
  const ends = new Int32Array(lengths.length)
  for (let k = 0; k < ends.length; k++) ends[k] = (ends[k - 1] ?? 0) + lengths[k]
  return ends
}

/** The face streams of polyhedra, with `change` applied to the points and not to the counts. */
export function mapFacePoints(faces: Int32Array, change: (point: number) => number): Int32Array {
  const changed = faces.slice()
  for (let at = 0; at < faces.length; ) {
    for (let left = faces[at++]; left > 0 && at < faces.length; left--) {
      const end = Math.min(faces.length, at + 1 + faces[at])
      for (at++; at < end; at++) changed[at] = change(faces[at])
    }
  }
  return changed
}

/** Collects cells of any shapes. Points count from 0. */
export class CellList {
  private readonly connectivity: number[] = []
  private readonly offsets: number[] = []
  private readonly types: number[] = []
  private readonly faces: number[] = []
  private readonly faceOffsets: number[] = []

  add(type: number, points: Iterable<number>): void {
    for (const point of points) this.connectivity.push(point)
    this.offsets.push(this.connectivity.length)
    this.types.push(type)
    this.faceOffsets.push(type === CELL.polyhedron ? this.faces.length : -1)
  }

  /** @param points - Its points, where the file gives them an order. */
  addPolyhedron(faces: readonly Float64Array[], points?: Iterable<number>): void {
    this.faces.push(faces.length)
    for (const face of faces) {
      this.faces.push(face.length)
      for (const point of face) this.faces.push(point)
    }
    this.add(CELL.polyhedron, points ?? new Set(faces.flatMap((face) => [...face])))
  }

  finish(): Cells {
    return {
      connectivity: Int32Array.from(this.connectivity),
      offsets: Int32Array.from(this.offsets),
      types: Int32Array.from(this.types),
      ...(this.faces.length > 0 && {
        faces: Int32Array.from(this.faces),
        faceOffsets: Int32Array.from(this.faceOffsets),
      }),
    }
  }
}

/** The runs of `values` that end at each of `ends`. */
export function* runsOf(values: Float64Array, ends: Iterable<number>): Generator<Float64Array> {
  let start = 0
  for (const end of ends) {
    if (!(end >= start && end <= values.length))
      throw damaged(`A cell runs from ${start} to ${end} in a list of ${values.length} numbers.`)
    yield values.subarray(start, end)
    start = end
  }
}

/** Returns `grid` if it has the announced size, and its cells use only its points. */
export function checkedGrid(grid: ViewGrid, counts: { point: number; cell: number }): ViewGrid {
  if (grid.points.cols !== counts.point || grid.types.length !== counts.cell)
    throw damaged(`The grid lacks some of its ${counts.point} points and ${counts.cell} cells.`)
  const check = (point: number): number => {
    if (point >= 0 && point < counts.point) return point
    throw damaged(`A cell uses point ${point} of ${counts.point}.`)
  }
  const { connectivity, offsets } = grid
  for (let k = 0; k < connectivity.length; k++) check(connectivity[k])
  if (offsets.some((end, k) => end < (offsets[k - 1] ?? 0) || end > connectivity.length))
    throw damaged('The offsets of the cells do not fit their list of points.')
  if (grid.faces) mapFacePoints(grid.faces, check)
  return grid
}
