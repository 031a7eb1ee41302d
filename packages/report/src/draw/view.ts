import type { Geometry } from '@subspan/core'
import { type Range, rangeOf } from './axis'
import { cellCount, locationOf, positions } from './mesh'

/** The part of the plane that a map shows, and its pixels. */
export interface View {
  readonly x: Range
  readonly y: Range
  /** Of the two axes, if they may be other than x and y. */
  readonly names?: readonly string[]
  /** Width over height as shown: that of the ranges, unless that would be a sliver. */
  readonly aspect: number
  readonly width: number
  readonly height: number
  /** True if a far field is left out. */
  readonly closeUp: boolean
  /** True if each pixel is one cell of a uniform grid. */
  readonly cellwise: boolean
}

const span = ([low, high]: Range): number => high - low

/** Whether a field of this many values can be drawn as a colour map. */
export function isMappable(geometry: Geometry | undefined, count: number): geometry is Geometry {
  return (
    geometry?.points.rows === 2 &&
    geometry.cells.some(({ shape }) => shape !== 'line') &&
    locationOf(geometry, count) !== undefined
  )
}

/** The number of equal intervals that these sorted coordinates mark, if that is what they do. */
function uniformIntervals(sorted: Float64Array): number | undefined {
  const edges = sorted.filter((value, i) => value !== sorted[i - 1])
  const step = (edges[edges.length - 1] - edges[0]) / (edges.length - 1)
  const uniform = edges.every((edge, i) => Math.abs(edge - edges[0] - i * step) < 1e-3 * step)
  return uniform ? edges.length - 1 : undefined
}

/** Where the mesh crowds round a body in a far field: a box about the middle half of its points. */
function crowdedBox(sorted: readonly Float64Array[], whole: readonly Range[]): Range[] | undefined {
  const middles = sorted.map(
    (values): Range => [values[values.length >> 2], values[(3 * values.length) >> 2]],
  )
  const reach = 1.5 * Math.max(...middles.map(span))
  if (reach === 0 || whole.some((range) => span(range) < 6 * reach)) return undefined
  return middles.map(([low, high], axis) => [
    Math.max(whole[axis][0], (low + high) / 2 - reach),
    Math.min(whole[axis][1], (low + high) / 2 + reach),
  ])
}

/** A view of a plane mesh in at most about this many pixels. */
export function viewOf(geometry: Geometry, pixels: number, mayCrop: boolean): View {
  const sorted = [0, 1].map((axis) => positions(geometry, 'point', axis).sort())
  const whole = sorted.map((values) => rangeOf([values]))
  const box = mayCrop ? crowdedBox(sorted, whole) : undefined
  const [x, y] = box ?? whole
  const aspect = Math.min(8, Math.max(0.25, span(x) / span(y) || 1))
  const [columns = 0, rows = 0] = sorted.map(uniformIntervals)
  const cells = cellCount(geometry)
  const cellwise = geometry.location === 'cell' && columns * rows === cells && cells <= pixels
  return {
    x,
    y,
    aspect,
    width: cellwise ? columns : Math.round(Math.sqrt(pixels * aspect)),
    height: cellwise ? rows : Math.round(Math.sqrt(pixels / aspect)),
    closeUp: box !== undefined,
    cellwise,
  }
}
