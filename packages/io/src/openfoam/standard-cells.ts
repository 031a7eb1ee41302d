import { CELL } from '../grid/cell-types'
import type { Connectivity } from './topology'

// A standard cell is a base, and above each of its corners another corner or the one apex. So three
// passes over the faces find the corners of all cells, with no list of each cell's faces.

/** What a face adds to the tally of a cell's faces. */
const TRIANGLE = 1
const QUADRILATERAL = 2 ** 12
const POLYGON = 2 ** 24

function typeOf(tally: number): number {
  if (tally === 6 * QUADRILATERAL) return CELL.hexahedron
  if (tally === 4 * TRIANGLE) return CELL.tetrahedron
  if (tally === 2 * TRIANGLE + 3 * QUADRILATERAL) return CELL.wedge
  return tally === 4 * TRIANGLE + QUADRILATERAL ? CELL.pyramid : CELL.polyhedron
}

function byType(sizes: Readonly<Record<number, number>>): Uint8Array {
  return new Uint8Array(CELL.polyhedron + 1).map((_, type) => sizes[type] ?? 0)
}

const { hexahedron, tetrahedron, wedge, pyramid, polyhedron } = CELL
const SIZES = byType({ [hexahedron]: 8, [tetrahedron]: 4, [wedge]: 6, [pyramid]: 5 })
const BASE_SIZES = byType({ [hexahedron]: 4, [tetrahedron]: 3, [wedge]: 3, [pyramid]: 4 })

/** The corners of the standard cells, in VTK's order. Those that polyhedra have there mean nothing. */
export interface StandardCells {
  readonly types: Int32Array
  readonly offsets: Int32Array
  readonly connectivity: Int32Array
}

/** @param sides - For each face that has one, the cell on one side. */
function tallyFaces({ start }: Connectivity, sides: Int32Array, tallies: Int32Array): void {
  for (let face = 0; face < sides.length; face++) {
    const size = start[face + 1] - start[face]
    tallies[sides[face]] += size === 4 ? QUADRILATERAL : size === 3 ? TRIANGLE : POLYGON
  }
}

/** In VTK the normal of the base points into the cell, except in a wedge. */
function placeBases(
  mesh: Connectivity,
  sides: Int32Array,
  cells: StandardCells,
  hasBase: Uint8Array,
): void {
  const { start, corners } = mesh
  const { types, offsets, connectivity } = cells
  const leavesCell = sides === mesh.owner
  for (let face = 0; face < sides.length; face++) {
    const cell = sides[face]
    if (hasBase[cell]) continue
    const type = types[cell]
    const size = BASE_SIZES[type]
    if (start[face + 1] - start[face] !== size) continue
    const at = offsets[cell] - SIZES[type]
    hasBase[cell] = 1
    const turns = leavesCell !== (type === wedge)
    for (let k = 0; k < size; k++)
      connectivity[at + k] = corners[start[face] + (turns ? size - 1 - k : k)]
  }
}

function placeInBase(point: number, a: number, b: number, c: number, d: number): number {
  return point === a ? 0 : point === b ? 1 : point === c ? 2 : point === d ? 3 : -1
}

/** False if another corner is there already. An apex is the last slot, whichever corner it is above. */
function setTop(connectivity: Int32Array, slot: number, end: number, top: number): boolean {
  const at = slot < end ? slot : end - 1
  const earlier = connectivity[at]
  connectivity[at] = top
  return earlier < 0 || earlier === top
}

/** Each edge that leaves the base ends at the corner above. A cell where two differ is a polyhedron. */
function placeTops(mesh: Connectivity, sides: Int32Array, cells: StandardCells): void {
  const { start, corners } = mesh
  const { types, offsets, connectivity } = cells
  for (let face = 0; face < sides.length; face++) {
    const cell = sides[face]
    const baseSize = BASE_SIZES[types[cell]]
    if (baseSize === 0) continue
    const end = offsets[cell]
    const at = end - SIZES[types[cell]]
    const a = connectivity[at]
    const b = connectivity[at + 1]
    const c = connectivity[at + 2]
    const d = connectivity[at + baseSize - 1]
    const first = start[face]
    const p = corners[first]
    const q = corners[first + 1]
    const r = corners[first + 2]
    // A triangle has its last corner twice, which adds no edge.
    const s = corners[start[face + 1] - 1]
    const i = placeInBase(p, a, b, c, d)
    const j = placeInBase(q, a, b, c, d)
    const k = placeInBase(r, a, b, c, d)
    const l = placeInBase(s, a, b, c, d)
    const tops = at + baseSize
    let agrees = true
    if ((i ^ j) < 0) agrees = setTop(connectivity, tops + Math.max(i, j), end, i < 0 ? p : q)
    if ((j ^ k) < 0) agrees &&= setTop(connectivity, tops + Math.max(j, k), end, j < 0 ? q : r)
    if ((k ^ l) < 0) agrees &&= setTop(connectivity, tops + Math.max(k, l), end, k < 0 ? r : s)
    if ((l ^ i) < 0) agrees &&= setTop(connectivity, tops + Math.max(l, i), end, l < 0 ? s : p)
    if (!agrees) types[cell] = polyhedron
  }
}

/** Faces of the right sizes may yet join otherwise, and leave a corner unset or double. */
function demoteFalseShapes({ types, offsets, connectivity }: StandardCells): void {
  for (let cell = 0; cell < types.length; cell++) {
    const end = offsets[cell]
    const top = end - SIZES[types[cell]] + BASE_SIZES[types[cell]]
    for (let k = top; k < end; k++) {
      if (connectivity[k] < 0) types[cell] = polyhedron
      for (let j = top; j < k; j++)
        if (connectivity[j] === connectivity[k]) types[cell] = polyhedron
    }
  }
}

/** Costs O(faces), and a byte for each cell beside the result. */
export function standardCells(mesh: Connectivity): StandardCells {
  const [types, offsets] = [new Int32Array(mesh.cellCount), new Int32Array(mesh.cellCount)]
  const bothSides = [mesh.owner, mesh.neighbour]
  for (const sides of bothSides) tallyFaces(mesh, sides, types)
  let total = 0
  for (let cell = 0; cell < types.length; cell++) {
    types[cell] = typeOf(types[cell])
    total += SIZES[types[cell]]
    offsets[cell] = total
  }
  const cells = { types, offsets, connectivity: new Int32Array(total).fill(-1) }
  const hasBase = new Uint8Array(types.length)
  for (const sides of bothSides) placeBases(mesh, sides, cells, hasBase)
  for (const sides of bothSides) placeTops(mesh, sides, cells)
  demoteFalseShapes(cells)
  return cells
}
