import { elementCount } from '../limits'

/** The elements of an array between two indices along each axis. The end is not among them. */
export type Box = readonly (readonly [start: number, end: number])[]

/** The values of a box, in C order. */
export interface BoxValues {
  readonly box: Box
  readonly values: Float64Array
}

export function wholeBox(shape: readonly number[]): Box {
  return shape.map((size) => [0, size])
}

export function volumeOf(box: Box): number {
  return box.reduce((volume, [start, end]) => volume * Math.max(0, end - start), 1)
}

export function intersection(a: Box, b: Box): Box {
  return a.map(([start, end], axis) => [Math.max(start, b[axis][0]), Math.min(end, b[axis][1])])
}

export function overlap(a: Box, b: Box): boolean {
  return a.every(([start, end], axis) => start < b[axis][1] && b[axis][0] < end)
}

/** Boxes that cover the elements from `start` to `end` of an array in C order, in that order. */
export function* slabs(shape: readonly number[], start: number, end: number): Generator<Box> {
  if (shape.length === 0) return yield []
  const inner = shape.slice(1)
  const stride = elementCount(inner)
  for (let at = start; at < end; ) {
    const index = Math.floor(at / stride)
    const whole = at % stride === 0 ? Math.floor((end - at) / stride) : 0
    if (whole > 0) {
      yield [[index, index + whole], ...wholeBox(inner)]
      at += whole * stride
      continue
    }
    const base = index * stride
    const stop = Math.min(end, base + stride)
    for (const slab of slabs(inner, at - base, stop - base)) yield [[index, index + 1], ...slab]
    at = stop
  }
}

/** Copies a region that lies within both boxes. Each element has `width` values. */
export function copyRegion(from: BoxValues, to: BoxValues, region: Box, width = 1): void {
  const step = ({ box }: BoxValues, offset: number, axis: number, index: number): number =>
    offset * (box[axis][1] - box[axis][0]) + index - box[axis][0]

  function copy(axis: number, source: number, target: number): void {
    const [start, end] = region[axis]
    if (axis < region.length - 1) {
      for (let i = start; i < end; i++)
        copy(axis + 1, step(from, source, axis, i), step(to, target, axis, i))
      return
    }
    const first = width * step(from, source, axis, start)
    const row = from.values.subarray(first, first + width * (end - start))
    to.values.set(row, width * step(to, target, axis, start))
  }

  if (volumeOf(region) > 0) copy(0, 0, 0)
}
