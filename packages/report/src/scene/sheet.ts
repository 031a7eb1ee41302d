import type { Range } from '../draw/axis'

/** For each vertex, two places and how far it lies from the first toward the second. */
export interface Blend {
  readonly from: Int32Array
  readonly to: Int32Array
  readonly share: Float32Array
}

/** Polygons in space, and where their values come from. One with a single corner is a dot. Plain data. */
export interface Sheet {
  /** x, y and z of each vertex, from the scene's origin. */
  readonly positions: Float32Array
  readonly corners: Int32Array
  /** Where each polygon ends in `corners`. */
  readonly ends: Int32Array
  /** Of a field on cells, the place of each polygon; of one on points, those of each vertex. */
  readonly source: Int32Array | Blend
  /** The mesh's points that each vertex follows, if the shape varies. */
  readonly motion?: Blend
}

export interface Slice {
  /** The coordinate of its plane. */
  readonly at: number
  readonly sheet: Sheet
}

/** What is drawn of the cells or points that a field lies on. Plain data. */
export interface Scene {
  /** A `line` or `profile` is plotted against `axis`, joined or as dots. A `plane` lies across it. */
  readonly kind: 'line' | 'profile' | 'plane' | 'space'
  /** In `space`, the axis of the slice that is shown first. */
  readonly axis: number
  /** In `space`, the axis that points up at first. @defaultValue y */
  readonly up?: number
  readonly bounds: readonly Range[]
  /** Near the mesh, so that single precision resolves one that is far from zero. */
  readonly origin: readonly number[]
  /** The boundary of a solid in space, with normals outward; otherwise all that there is. */
  readonly surface: Sheet
  /** Of a solid in space: a rising stack along each axis. */
  readonly slices: readonly (readonly Slice[])[]
}

/** The values of a field and, if the shape varies, x, y and z of the mesh's points. */
export interface Frame {
  /** NaN where there is no value, and infinite where it is not finite. */
  readonly values: Float64Array
  readonly points?: Float64Array
}

export const AXES = ['x', 'y', 'z']

export function cornersOf({ corners, ends }: Sheet, polygon: number): Int32Array {
  return corners.subarray(ends[polygon - 1] ?? 0, ends[polygon])
}

export function isDots({ corners, ends }: Sheet): boolean {
  return corners.length === ends.length
}

/** Of the form that keeps an infinite value infinite. */
function between(first: number, second: number, share: number): number {
  return share === 0 ? first : share === 1 ? second : (1 - share) * first + share * second
}

/** A value for each polygon of a field on cells, or for each vertex of one on points. */
export function sheetValues({ source }: Sheet, values: Float64Array): Float64Array {
  if (source instanceof Int32Array)
    return new Float64Array(source.length).map((_, i) => values[source[i]])
  const { from, to, share } = source
  return new Float64Array(from.length).map((_, i) =>
    between(values[from[i]], values[to[i]], share[i]),
  )
}

/** The positions of the vertices, once the mesh has these points. */
export function movedPositions(
  { origin }: Scene,
  sheet: Sheet,
  points?: Float64Array,
): Float32Array {
  if (!points || !sheet.motion) return sheet.positions
  const { from, to, share } = sheet.motion
  return sheet.positions.map((_, k) => {
    const [i, axis] = [Math.floor(k / 3), k % 3]
    return between(points[3 * from[i] + axis], points[3 * to[i] + axis], share[i]) - origin[axis]
  })
}

/** One coordinate of the centre of each polygon. */
export function centresAlong(sheet: Sheet, positions: Float32Array, axis: number): Float64Array {
  return new Float64Array(sheet.ends.length).map((_, polygon) => {
    const corners = cornersOf(sheet, polygon)
    return corners.reduce((sum, vertex) => sum + positions[3 * vertex + axis], 0) / corners.length
  })
}

/** Twice the area of a polygon, as a vector along its normal: the sum of p_k x p_(k+1). */
export function normalOf(corners: ArrayLike<number>, xyz: ArrayLike<number>): number[] {
  const normal = [0, 0, 0]
  const first = 3 * corners[0]
  for (let k = 2; k < corners.length; k++) {
    const [a, b] = [3 * corners[k - 1], 3 * corners[k]]
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3]
      normal[axis] +=
        (xyz[a + u] - xyz[first + u]) * (xyz[b + v] - xyz[first + v]) -
        (xyz[a + v] - xyz[first + v]) * (xyz[b + u] - xyz[first + u])
    }
  }
  return normal
}
