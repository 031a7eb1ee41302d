import { createHash } from 'node:crypto'
import type { ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import { interleave } from '../grid/interleave'
import { pointCloud, structuredGrid } from '../grid/structured'

/** Points from their x, y and z. An axis that is not given is 0. */
export function pointsOf(axes: readonly (Float64Array | undefined)[], count: number): Matrix {
  return matrix(3, count, interleave([0, 1, 2].map((k) => axes[k] ?? new Float64Array(count))))
}

/** A digest of arrays, which tells grids apart without keeping them. */
export function digest(...arrays: readonly (Float64Array | Int32Array)[]): string {
  const hash = createHash('sha256')
  for (const array of arrays) hash.update(`${array.length}:`).update(array)
  return hash.digest('base64')
}

function isMonotonic(values: readonly number[]): boolean {
  const direction = Math.sign(values[1] - values[0])
  return values.every((value, i) => i === 0 || Math.sign(value - values[i - 1]) === direction)
}

/** The sizes of the tensor grid that the points form in their order, fastest axis first. */
function tensorSizes({ cols: count, data }: Matrix): number[] | undefined {
  const strideOf = (axis: number): number => {
    let i = 1
    while (i < count && data[axis + 3 * i] === data[axis]) i++
    return i
  }
  const varying = [0, 1, 2]
    .map((axis) => ({ axis, stride: strideOf(axis) }))
    .filter(({ stride }) => stride < count)
    .sort((a, b) => a.stride - b.stride)
  if (varying[0]?.stride !== 1) return undefined
  const sizes = varying.map(({ stride }, k) => (varying[k + 1]?.stride ?? count) / stride)
  if (!sizes.every((size) => Number.isInteger(size) && size > 1)) return undefined
  for (const [k, { axis, stride }] of varying.entries()) {
    const ticks = Array.from({ length: sizes[k] }, (_, i) => data[axis + 3 * stride * i])
    if (!isMonotonic(ticks)) return undefined
    for (let i = 0; i < count; i++)
      if (data[axis + 3 * i] !== ticks[Math.floor(i / stride) % sizes[k]]) return undefined
  }
  return sizes
}

/** Cells between the points if they form a tensor grid; their order is kept either way. */
export function gridThrough(points: Matrix): ViewGrid {
  const sizes = tensorSizes(points)
  return sizes ? structuredGrid(sizes, points) : pointCloud(points)
}
