import { pointsOfCell, type ViewGrid } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import { cellsAround, hasCells, type Location, placeCount, placesOf, sizeOf } from './places'
import { permutation, renumbering } from './renumbering'

/** How the cells or points of a grid correspond to those of a reference. */
export interface Match {
  /** A mesh has `moved` if it has the same cells of the same points, and those lie elsewhere. */
  readonly kind: 'same' | 'renumbered' | 'moved' | 'different'
  /** Place i of the reference is place `order[i]` of the other. */
  readonly order?: Int32Array
  /** Where the points correspond by number: the largest shift of one, as a share of the mesh's size. */
  readonly shift?: number
}

/** Of the mesh's size. It allows for coordinates that were printed with six digits. */
const TOLERANCE = 2e-5
/** A smaller shift is still a motion if it is over this share of an edge, and of the coordinate. */
const SMALL_SHIFT = { ofEdge: 0.01, ofCoordinate: 1e-5 }

export function areEqual(a: Int32Array, b: Int32Array): boolean {
  return a.length === b.length && a.every((value, i) => value === b[i])
}

function haveSameCells(a: ViewGrid, b: ViewGrid): boolean {
  return areEqual(a.offsets, b.offsets) && areEqual(a.connectivity, b.connectivity)
}

function largestShift(a: Matrix, b: Matrix): number {
  if (a.cols !== b.cols) return Infinity
  let largest = 0
  for (let k = 0; k < a.data.length; k++)
    largest = Math.max(largest, Math.abs(a.data[k] - b.data[k]))
  return largest
}

/** Whether a shift that is small beside the domain matters to the cells there, as on a wing in a far field. */
function movesSmallCells({ points, connectivity, offsets }: ViewGrid, moved: Matrix): boolean {
  const xyz = points.data
  for (let cell = 0; cell < offsets.length; cell++) {
    for (let at = (offsets[cell - 1] ?? 0) + 1; at < offsets[cell]; at++) {
      const [point, before] = [3 * connectivity[at], 3 * connectivity[at - 1]]
      let [edge, shift] = [0, 0]
      for (let axis = 0; axis < 3; axis++) {
        const change = Math.abs(moved.data[point + axis] - xyz[point + axis])
        const rounding = SMALL_SHIFT.ofCoordinate * Math.abs(xyz[point + axis])
        if (change > rounding) shift = Math.max(shift, change)
        edge = Math.max(edge, Math.abs(xyz[point + axis] - xyz[before + axis]))
      }
      if (edge > 0 && shift > SMALL_SHIFT.ofEdge * edge) return true
    }
  }
  return false
}

/** For each cell of the reference, the other's cell of the same point numbers; undefined if one has none. */
function cellsByPoints(reference: ViewGrid, other: ViewGrid): Int32Array | undefined {
  if (reference.types.length !== other.types.length) return undefined
  const { starts, cells } = cellsAround(other)
  const order = new Int32Array(reference.types.length)
  for (const cell of order.keys()) {
    const own = pointsOfCell(reference, cell)
    const found = cells.subarray(starts[own[0]], starts[own[0] + 1]).find((candidate) => {
      const theirs = pointsOfCell(other, candidate)
      return theirs.length === own.length && own.every((point) => theirs.includes(point))
    })
    if (found === undefined) return undefined
    order[cell] = found
  }
  return order
}

/** Whether the points have moved, given that they correspond by number. */
function matchPoints(reference: ViewGrid, other: ViewGrid): Match {
  const largest = largestShift(reference.points, other.points)
  if (largest === 0) return { kind: 'same' }
  const shift = largest / sizeOf(reference.points)
  const hasMoved = shift > TOLERANCE || movesSmallCells(reference, other.points)
  return { kind: hasMoved ? 'moved' : 'same', shift }
}

/** For places that are known to correspond in their order. It is `different` if the points need not. */
export function matchInOrder(reference: ViewGrid, other: ViewGrid, location: Location): Match {
  const correspond =
    reference.points.cols === other.points.cols &&
    (location === 'point' || haveSameCells(reference, other))
  return correspond ? matchPoints(reference, other) : { kind: 'different' }
}

/**
 * @param isMoving - The other is a mesh that moves in time. A rotor that has turned by whole cells is
 *   then not taken for a renumbered one.
 */
export function matchGrids(
  reference: ViewGrid,
  other: ViewGrid,
  location: Location,
  isMoving = false,
): Match {
  const tolerance = TOLERANCE * sizeOf(reference.points)
  const places = (): [Matrix, Matrix] => [placesOf(reference, location), placesOf(other, location)]
  const byNumber =
    reference.points.cols === other.points.cols ? matchPoints(reference, other) : undefined
  if (byNumber?.kind === 'same' && location === 'point') return byNumber
  if (byNumber && haveSameCells(reference, other)) {
    if (byNumber.kind === 'same' || (isMoving && hasCells(other))) return byNumber
    const order = permutation(...places(), tolerance)
    return order ? { kind: 'renumbered', order } : byNumber
  }
  const cells = byNumber?.kind === 'moved' && hasCells(other) && cellsByPoints(reference, other)
  if (cells && !permutation(reference.points, other.points, tolerance))
    return { ...byNumber, order: location === 'cell' ? cells : undefined }
  const order = renumbering(...places(), tolerance)
  if (!order) return { kind: 'different' }
  const isSame = order.length === placeCount(other, location) && order.every((j, i) => j === i)
  return isSame ? { kind: 'same' } : { kind: 'renumbered', order }
}
