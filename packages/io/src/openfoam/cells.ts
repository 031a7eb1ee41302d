import type { ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { CELL } from '../grid/cell-types'
import type { Connectivity } from './topology'

/** A standard cell: a base, and above each of its corners another corner or the one apex. */
interface Shape {
  readonly type: number
  readonly triangles: number
  readonly quadrilaterals: number
  readonly baseSize: number
  readonly size: number
  /** Whether, in VTK's order, the normal of the base leaves the cell. */
  readonly outward: boolean
}

const SHAPES: readonly Shape[] = [
  { type: CELL.hexahedron, triangles: 0, quadrilaterals: 6, baseSize: 4, size: 8, outward: false },
  { type: CELL.tetrahedron, triangles: 4, quadrilaterals: 0, baseSize: 3, size: 4, outward: false },
  { type: CELL.wedge, triangles: 2, quadrilaterals: 3, baseSize: 3, size: 6, outward: true },
  { type: CELL.pyramid, triangles: 4, quadrilaterals: 1, baseSize: 4, size: 5, outward: false },
]

/** A list of indices that grows. */
class Indices {
  length = 0
  data: Int32Array

  constructor(capacity: number) {
    this.data = new Int32Array(capacity)
  }

  reserve(count: number): void {
    if (this.length + count <= this.data.length) return
    const filled = this.data
    this.data = new Int32Array(Math.ceil(1.5 * (this.length + count)))
    this.data.set(filled)
  }

  push(index: number): void {
    this.reserve(1)
    this.data[this.length++] = index
  }

  finish(): Int32Array {
    return this.length === this.data.length ? this.data : this.data.slice(0, this.length)
  }
}

/** Turns cells that are bounded by faces into cells that are listed by corners. Costs O(faces). */
class CellBuilder {
  /** Cell c has `sides[first[c]]` up to `first[c + 1]`: f for a face that it owns, else ~f. */
  private readonly first: Int32Array
  private readonly sides: Int32Array
  /** For each point of the cell in hand, its place among the corners, from 1. */
  private readonly places: Uint8Array
  readonly corners: Indices
  readonly faces = new Indices(0)

  constructor(
    private readonly mesh: Connectivity,
    pointCount: number,
  ) {
    const { owner, neighbour, cellCount } = mesh
    const first = new Int32Array(cellCount + 1)
    const sides = new Int32Array(owner.length + neighbour.length)
    for (let face = 0; face < owner.length; face++) first[owner[face]]++
    for (let face = 0; face < neighbour.length; face++) first[neighbour[face]]++
    for (let cell = 0; cell < cellCount; cell++) first[cell + 1] += first[cell]
    for (let face = owner.length - 1; face >= 0; face--) {
      sides[--first[owner[face]]] = face
      if (face < neighbour.length) sides[--first[neighbour[face]]] = ~face
    }
    this.first = first
    this.sides = sides
    this.places = new Uint8Array(pointCount)
    this.corners = new Indices(8 * cellCount)
  }

  private sizeOf(side: number): number {
    const face = side < 0 ? ~side : side
    return this.mesh.start[face + 1] - this.mesh.start[face]
  }

  /** The k-th corner of a side, going round so that its normal leaves the cell. */
  private cornerOf(side: number, k: number): number {
    const { start, corners } = this.mesh
    return corners[side < 0 ? start[~side + 1] - 1 - k : start[side] + k]
  }

  private shapeOf(cell: number): Shape | undefined {
    let triangles = 0
    let quadrilaterals = 0
    for (let s = this.first[cell]; s < this.first[cell + 1]; s++) {
      const size = this.sizeOf(this.sides[s])
      if (size === 3) triangles++
      else if (size === 4) quadrilaterals++
      else return undefined
    }
    for (const shape of SHAPES)
      if (shape.triangles === triangles && shape.quadrilaterals === quadrilaterals) return shape
    return undefined
  }

  /**
   * Follows each edge that leaves the base, and writes where it ends to `out`, after the base.
   * False unless one such edge leaves each corner.
   */
  private climb(cell: number, baseSize: number, out: Int32Array, top: number): boolean {
    const { places, sides } = this
    const { start, corners } = this.mesh
    let edges = 0
    for (let k = 0; k < baseSize; k++) out[top + k] = -1
    for (let s = this.first[cell]; s < this.first[cell + 1]; s++) {
      const face = sides[s] < 0 ? ~sides[s] : sides[s]
      const end = start[face + 1]
      let previous = corners[end - 1]
      for (let k = start[face]; k < end; k++) {
        const point = corners[k]
        if ((places[previous] === 0) !== (places[point] === 0)) {
          out[top + places[previous] + places[point] - 1] = places[point] ? previous : point
          edges++
        }
        previous = point
      }
    }
    // Each edge lies in two faces.
    return edges === 2 * baseSize
  }

  /** Adds the corners in VTK's order; false if the faces do not join as the shape's do. */
  private addStandard(cell: number, { baseSize, size, outward }: Shape): boolean {
    this.corners.reserve(8)
    const { data, length: at } = this.corners
    let s = this.first[cell]
    while (this.sizeOf(this.sides[s]) !== baseSize) s++
    for (let k = 0; k < baseSize; k++) {
      data[at + k] = this.cornerOf(this.sides[s], outward ? k : baseSize - 1 - k)
      this.places[data[at + k]] = k + 1
    }
    const top = at + baseSize
    let fits = this.climb(cell, baseSize, data, top)
    const hasApex = size === baseSize + 1
    for (let k = 0; k < baseSize; k++) {
      this.places[data[at + k]] = 0
      fits &&= data[top + k] >= 0
      for (let j = 0; j < k; j++) fits &&= (data[top + j] === data[top + k]) === hasApex
    }
    if (fits) this.corners.length += size
    return fits
  }

  private addPolyhedron(cell: number): void {
    const { corners, faces, places } = this
    const at = corners.length
    faces.push(this.first[cell + 1] - this.first[cell])
    for (let s = this.first[cell]; s < this.first[cell + 1]; s++) {
      const size = this.sizeOf(this.sides[s])
      faces.push(size)
      for (let k = 0; k < size; k++) {
        const point = this.cornerOf(this.sides[s], k)
        faces.push(point)
        if (places[point] === 0) corners.push(point)
        places[point] = 1
      }
    }
    for (let k = at; k < corners.length; k++) places[corners.data[k]] = 0
  }

  /** Returns the cell's type. */
  add(cell: number): number {
    const shape = this.shapeOf(cell)
    if (shape && this.addStandard(cell, shape)) return shape.type
    this.addPolyhedron(cell)
    return CELL.polyhedron
  }
}

/** Standard cells wherever the faces make one, and polyhedra elsewhere. */
export function volumeGrid(mesh: Connectivity, points: Matrix): ViewGrid {
  const builder = new CellBuilder(mesh, points.cols)
  const [types, offsets] = [new Int32Array(mesh.cellCount), new Int32Array(mesh.cellCount)]
  let faceOffsets: Int32Array | undefined
  for (let cell = 0; cell < types.length; cell++) {
    types[cell] = builder.add(cell)
    offsets[cell] = builder.corners.length
    if (types[cell] !== CELL.polyhedron) continue
    faceOffsets ??= new Int32Array(types.length).fill(-1)
    faceOffsets[cell] = builder.faces.length
  }
  const grid = { points, connectivity: builder.corners.finish(), offsets, types }
  return faceOffsets ? { ...grid, faces: builder.faces.finish(), faceOffsets } : grid
}

/** Some faces as cells of their own, with only their points, in the order of first use. */
export function surfaceGrid(mesh: Connectivity, points: Matrix, faces: Int32Array): ViewGrid {
  const { start, corners } = mesh
  const renumbered = new Int32Array(points.cols).fill(-1)
  const [used, connectivity] = [new Indices(faces.length), new Indices(4 * faces.length)]
  const offsets = faces.map((face) => {
    for (let k = start[face]; k < start[face + 1]; k++) {
      if (renumbered[corners[k]] < 0) {
        renumbered[corners[k]] = used.length
        used.push(corners[k])
      }
      connectivity.push(renumbered[corners[k]])
    }
    return connectivity.length
  })
  const types = faces.map((face) => {
    const size = start[face + 1] - start[face]
    return size === 3 ? CELL.triangle : size === 4 ? CELL.quadrilateral : CELL.polygon
  })
  const xyz = new Float64Array(3 * used.length).map(
    (_, k) => points.data[3 * used.data[Math.floor(k / 3)] + (k % 3)],
  )
  return {
    points: matrix(3, used.length, xyz),
    connectivity: connectivity.finish(),
    offsets,
    types,
  }
}
