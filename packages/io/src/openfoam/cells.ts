import type { ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { CELL } from '../grid/cell-types'
import { standardCells } from './standard-cells'
import type { Connectivity } from './topology'

/** A list of indices that grows. */
class Indices {
  length = 0
  data: Int32Array

  constructor(capacity: number) {
    this.data = new Int32Array(capacity)
  }

  push(index: number): void {
    if (this.length === this.data.length) {
      const filled = this.data
      this.data = new Int32Array(2 * this.length + 8)
      this.data.set(filled)
    }
    this.data[this.length++] = index
  }

  finish(): Int32Array {
    return this.length === this.data.length ? this.data : this.data.slice(0, this.length)
  }
}

/** Cell c has `sides[first[c]]` up to `first[c + 1]`: f for a face that it owns, else ~f. */
function sidesOfPolyhedra(
  { owner, neighbour }: Connectivity,
  types: Int32Array,
): { first: Int32Array; sides: Int32Array } {
  const first = new Int32Array(types.length + 1)
  for (const cells of [owner, neighbour]) {
    for (let face = 0; face < cells.length; face++)
      if (types[cells[face]] === CELL.polyhedron) first[cells[face]]++
  }
  for (let cell = 0; cell < types.length; cell++) first[cell + 1] += first[cell]
  const sides = new Int32Array(first[types.length])
  for (let face = owner.length - 1; face >= 0; face--) {
    if (types[owner[face]] === CELL.polyhedron) sides[--first[owner[face]]] = face
    if (face < neighbour.length && types[neighbour[face]] === CELL.polyhedron)
      sides[--first[neighbour[face]]] = ~face
  }
  return { first, sides }
}

/** Adds a face to VTK's stream of them, going round so that its normal leaves the cell. */
function addSide({ start, corners }: Connectivity, side: number, faces: Indices): void {
  const face = side < 0 ? ~side : side
  const size = start[face + 1] - start[face]
  faces.push(size)
  for (let k = 0; k < size; k++) faces.push(corners[start[face] + (side < 0 ? size - 1 - k : k)])
}

/** Standard cells wherever the faces make one, and polyhedra elsewhere. */
export function volumeGrid(mesh: Connectivity, points: Matrix): ViewGrid {
  const standard = standardCells(mesh)
  const { types } = standard
  if (!types.includes(CELL.polyhedron)) return { points, ...standard }
  const { first, sides } = sidesOfPolyhedra(mesh, types)
  const corners = new Indices(standard.connectivity.length + 2 * sides.length)
  const faces = new Indices(6 * sides.length)
  const [offsets, faceOffsets] = [new Int32Array(types.length), new Int32Array(types.length)]
  const lastUser = new Int32Array(points.cols).fill(-1)
  for (let cell = 0; cell < types.length; cell++) {
    const isPolyhedron = types[cell] === CELL.polyhedron
    if (isPolyhedron) faces.push(first[cell + 1] - first[cell])
    for (let s = first[cell]; s < first[cell + 1]; s++) {
      const at = faces.length + 1
      addSide(mesh, sides[s], faces)
      for (let k = at; k < faces.length; k++) {
        if (lastUser[faces.data[k]] !== cell) corners.push(faces.data[k])
        lastUser[faces.data[k]] = cell
      }
    }
    const own = cell > 0 ? standard.offsets[cell - 1] : 0
    for (let k = own; k < standard.offsets[cell] && !isPolyhedron; k++)
      corners.push(standard.connectivity[k])
    offsets[cell] = corners.length
    faceOffsets[cell] = isPolyhedron ? faces.length : -1
  }
  return {
    points,
    connectivity: corners.finish(),
    offsets,
    types,
    faces: faces.finish(),
    faceOffsets,
  }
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
