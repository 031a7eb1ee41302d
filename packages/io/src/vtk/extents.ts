import { type FieldLayout, InputError, type ViewGrid } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { rectilinearGrid, structuredGrid } from '../grid/structured'
import { allocate, beyondLimit, damaged, elementCount, LIMITS } from '../limits'
import type { Piece, VtkArray } from './dataset'

type Location = FieldLayout['location']

/** The first and last index of the points along x, then along y and z. */
export type Extent = readonly number[]

const AXES = [0, 1, 2]

export function sizesOf(extent: Extent, location: Location = 'point'): number[] {
  const points = AXES.map((axis) => Math.max(0, extent[2 * axis + 1] - extent[2 * axis] + 1))
  return location === 'point' ? points : points.map((size) => (size > 1 ? size - 1 : size))
}

/** What every structured piece takes from its extent. */
export function structuredShape(extent: Extent): Pick<Piece, 'counts' | 'extent' | 'dimension'> {
  if (extent.length !== 6 || !extent.every(Number.isSafeInteger))
    throw damaged(`"${extent.join(' ')}" is not an extent.`)
  const [point, cell] = [sizesOf(extent), sizesOf(extent, 'cell')].map(elementCount)
  const dimension = (): number => sizesOf(extent).filter((size) => size > 1).length
  return { counts: { point, cell }, extent, dimension }
}

/** The place of image data: the point (i, j, k) is at origin + direction (spacing * (i, j, k)). */
export interface ImageFrame {
  readonly origin: readonly number[]
  readonly spacing: readonly number[]
  /** 3 x 3, row after row. */
  readonly direction: readonly number[]
}

export const UNIT_FRAME: ImageFrame = {
  origin: [0, 0, 0],
  spacing: [1, 1, 1],
  direction: [1, 0, 0, 0, 1, 0, 0, 0, 1],
}

function imageGrid(extent: Extent, { origin, spacing, direction }: ImageFrame): ViewGrid {
  const sizes = sizesOf(extent)
  const count = Math.max(elementCount(sizes), ...sizes)
  if (count > LIMITS.uniformItems)
    throw beyondLimit(`An image of ${count} points`, LIMITS.uniformItems)
  const [x, y, z] = AXES.map((axis) =>
    allocate(sizes[axis]).map((_, i) => spacing[axis] * (extent[2 * axis] + i)),
  )
  const grid = rectilinearGrid(x, y, z)
  const { data } = grid.points
  for (let at = 0; at < data.length; at += 3) {
    const [u, v, w] = [data[at], data[at + 1], data[at + 2]]
    for (const i of AXES)
      data[at + i] =
        origin[i] + direction[3 * i] * u + direction[3 * i + 1] * v + direction[3 * i + 2] * w
  }
  return grid
}

/** @param vouch - Throws unless the file bears out the extent, which alone sizes the grid. */
export function imageGeometry(
  extent: Extent,
  frame: ImageFrame,
  vouch: () => unknown,
): Pick<Piece, 'grid' | 'gridKey'> {
  const numbers = [...frame.origin, ...frame.spacing, ...frame.direction]
  if (numbers.length !== 15 || !numbers.every(Number.isFinite))
    throw damaged('The origin, spacing or direction of the image is incomplete.')
  return {
    gridKey: `image ${extent} ${numbers}`,
    grid() {
      vouch()
      return imageGrid(extent, frame)
    },
  }
}

/** The grid of a rectilinear dataset, from its coordinates along each axis. */
export function axesGrid(extent: Extent, axes: readonly Float64Array[]): ViewGrid {
  const sizes = sizesOf(extent)
  if (sizes.some((size, axis) => axes[axis]?.length !== size))
    throw damaged(`The coordinates do not fit a grid of ${sizes.join(' x ')} points.`)
  return rectilinearGrid(axes[0], axes[1], axes[2])
}

/** Where each point or cell of a piece lies in the whole. */
function placesIn(whole: Extent, extent: Extent, location: Location): Float64Array {
  const [ni, nj, nk] = sizesOf(extent, location)
  const [wi, wj] = sizesOf(whole, location)
  const [di, dj, dk] = AXES.map((axis) => extent[2 * axis] - whole[2 * axis])
  const places = allocate(ni * nj * nk)
  let next = 0
  for (let k = dk; k < dk + nk; k++) {
    for (let j = dj; j < dj + nj; j++) {
      for (let i = di; i < di + ni; i++) places[next++] = i + wi * (j + wj * k)
    }
  }
  return places
}

function boundingExtent(extents: readonly Extent[]): Extent {
  return extents.reduce((whole, extent) =>
    whole.map((bound, k) => (k % 2 ? Math.max : Math.min)(bound, extent[k])),
  )
}

type Ghosts = (piece: Piece, location: Location) => Uint8Array | undefined

/** The values of pieces over the whole extent. A ghost's value serves only where no other does. */
function scatter(
  pieces: readonly Piece[],
  whole: Extent,
  { location, width }: { location: Location; width: number },
  valuesOf: (piece: Piece) => Float64Array,
  ghostsOf: Ghosts,
): Float64Array {
  // Reading first bears out the sizes.
  const parts = pieces.map(valuesOf)
  const count = elementCount(sizesOf(whole, location))
  const out = allocate(count * width).fill(Number.NaN)
  const isOwned = new Uint8Array(count)
  for (const [p, piece] of pieces.entries()) {
    const ghosts = ghostsOf(piece, location)
    const places = placesIn(whole, piece.extent ?? whole, location)
    for (let k = 0; k < places.length; k++) {
      const place = places[k]
      if (ghosts?.[k] && isOwned[place]) continue
      if (!ghosts?.[k]) isOwned[place] = 1
      for (let c = 0; c < width; c++) out[width * place + c] = parts[p][width * k + c]
    }
  }
  return out
}

/** Structured pieces as one over their whole extent. Other pieces stay as they are. */
export function assembleExtents(
  stored: readonly Piece[],
  ghostsOf: Ghosts,
  readArray: (array: VtkArray, count: number) => Float64Array,
): readonly Piece[] {
  const pieces = stored.filter(({ counts }) => counts.point > 0)
  const extents = pieces.flatMap(({ extent }) => (extent ? [extent] : []))
  if (pieces.length < 2 || extents.length < pieces.length) return stored
  const whole = boundingExtent(extents)
  const shape = structuredShape(whole)
  if (pieces.reduce((sum, { counts }) => sum + counts.point, 0) < shape.counts.point) return stored
  // A piece that is flatter than the whole has points of it, but no cells.
  const owners = {
    point: pieces,
    cell: pieces.filter((piece) => piece.dimension() === shape.dimension()),
  }

  function joined(location: Location, array: VtkArray): VtkArray {
    const { name, components: width } = array
    function valuesOf(piece: Piece): Float64Array {
      const own = piece.arrays[location].find((other) => other.name === name)
      if (own?.components === width) return readArray(own, piece.counts[location])
      throw new InputError(`"${name}" is missing from some of the files or pieces.`)
    }
    const read = (): Float64Array =>
      scatter(owners[location], whole, { location, width }, valuesOf, ghostsOf)
    return { ...array, read }
  }

  function grid(): ViewGrid {
    const pointsOf = (piece: Piece): Float64Array => piece.grid().points.data
    const data = scatter(pieces, whole, { location: 'point', width: 3 }, pointsOf, ghostsOf)
    if (data.some(Number.isNaN)) throw damaged('The pieces leave a gap in the whole extent.')
    return structuredGrid(sizesOf(whole), matrix(3, shape.counts.point, data))
  }

  const arraysAt = (location: Location): VtkArray[] =>
    (owners[location][0]?.arrays[location] ?? []).map((array) => joined(location, array))
  const keys = pieces.map(({ gridKey }) => gridKey)
  return [
    {
      ...shape,
      arrays: { point: arraysAt('point'), cell: arraysAt('cell') },
      others: pieces[0].others,
      gridKey: keys.includes(undefined) ? undefined : keys.join(';'),
      grid,
    },
  ]
}
