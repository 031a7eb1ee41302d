import { type Matrix, matrix } from '@subspan/linalg'
import { type Bounds, boundsOf } from './places'

/** The map that takes one bounding box to another, along each axis. */
export interface Stretch {
  readonly from: Bounds
  readonly to: Bounds
}

/** Of a width: boxes closer than this are the same, as of one curved wall with other facets. */
const SAME_WIDTH = 2e-3
/** Of the diagonal: a thinner box is flat. */
const FLAT = 1e-6
/** Beyond this ratio of widths, other units are likelier than another shape. */
const LARGEST_RATIO = 8

/** Undefined if the boxes of these points are the same, do not overlap, or differ grossly. */
export function stretchBetween(reference: Matrix, other: Matrix): Stretch | undefined {
  const [from, to] = [boundsOf(reference), boundsOf(other)]
  const flat = FLAT * Math.hypot(...from.widths)
  const axes = [0, 1, 2].map((axis) => {
    const [a, b] = [from.widths[axis], to.widths[axis]]
    const start = to.low[axis] - from.low[axis]
    return {
      differs: Math.max(Math.abs(start), Math.abs(start + b - a)) > SAME_WIDTH * a + flat,
      isAlike:
        Math.max(a, b) <= flat ||
        (start < a && -start < b && Math.max(a / b, b / a) <= LARGEST_RATIO),
    }
  })
  const isStretch = axes.some(({ differs }) => differs) && axes.every(({ isAlike }) => isAlike)
  return isStretch ? { from, to } : undefined
}

export function inverseOf(stretch?: Stretch): Stretch | undefined {
  return stretch && { from: stretch.to, to: stretch.from }
}

export function stretched(points: Matrix, stretch?: Stretch): Matrix {
  if (!stretch) return points
  const { from, to } = stretch
  const flat = FLAT * Math.hypot(...from.widths)
  const factors = from.widths.map((width, axis) => (width > flat ? to.widths[axis] / width : 1))
  const moved = points.data.map((x, k) => to.low[k % 3] + factors[k % 3] * (x - from.low[k % 3]))
  return matrix(3, points.cols, moved)
}
