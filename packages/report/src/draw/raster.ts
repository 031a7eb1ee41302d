import type { Geometry } from '@subspan/core'
import type { Range } from './axis'
import { colourCode } from './colour'
import { forEachCell, locationOf, onEveryPoint } from './mesh'
import { type View, viewOf } from './view'

/** A mesh laid over pixels once, so that each picture of a field costs one pass over them. */
export interface Raster extends View {
  /** The colour code of each pixel, row by row from the top. NaN is left blank. */
  paint(values: Float64Array, range: Range): Uint8Array
}

interface Coverage {
  /** The cell under the centre of each pixel, or -1. */
  readonly cells: Int32Array
  /** Three points of that cell for each pixel, and the barycentric weights of the last two. */
  readonly points: Int32Array
  readonly weights: Float32Array
}

/** Lets a pixel on an edge between two triangles fall in both, rather than in neither. */
const OVERLAP = 1e-9

function cover(geometry: Geometry, { x, y, width, height }: View): Coverage {
  const cells = new Int32Array(width * height).fill(-1)
  const points = new Int32Array(3 * cells.length)
  const weights = new Float32Array(2 * cells.length)
  // In these coordinates the centres of the pixels are the whole numbers.
  const { data, cols } = geometry.points
  const u = new Float64Array(cols).map(
    (_, i) => ((data[2 * i] - x[0]) / (x[1] - x[0])) * width - 0.5,
  )
  const v = new Float64Array(cols).map(
    (_, i) => ((y[1] - data[2 * i + 1]) / (y[1] - y[0])) * height - 0.5,
  )

  function coverTriangle(a: number, b: number, c: number, cell: number): void {
    const area = (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a])
    const left = Math.max(0, Math.ceil(Math.min(u[a], u[b], u[c]) - OVERLAP))
    const right = Math.min(width - 1, Math.max(u[a], u[b], u[c]) + OVERLAP)
    const top = Math.max(0, Math.ceil(Math.min(v[a], v[b], v[c]) - OVERLAP))
    const bottom = Math.min(height - 1, Math.max(v[a], v[b], v[c]) + OVERLAP)
    for (let j = top; j <= bottom; j++) {
      for (let i = left; i <= right; i++) {
        const towardB = ((i - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (j - v[a])) / area
        const towardC = ((u[b] - u[a]) * (j - v[a]) - (i - u[a]) * (v[b] - v[a])) / area
        if (!(towardB >= -OVERLAP && towardC >= -OVERLAP && towardB + towardC <= 1 + OVERLAP))
          continue
        const pixel = i + j * width
        cells[pixel] = cell
        points[3 * pixel] = a
        points[3 * pixel + 1] = b
        points[3 * pixel + 2] = c
        weights[2 * pixel] = towardB
        weights[2 * pixel + 1] = towardC
      }
    }
  }

  forEachCell(geometry, (corners, cell) => {
    for (let k = 2; k < corners.length; k++)
      coverTriangle(corners[0], corners[k - 1], corners[k], cell)
  })
  return { cells, points, weights }
}

export function rasterise(geometry: Geometry, pixels: number, mayCrop = true): Raster {
  const view = viewOf(geometry, pixels, mayCrop)
  const { cells, points, weights } = cover(geometry, view)

  function interpolate(values: Float64Array, pixel: number): number {
    const first = values[points[3 * pixel]]
    const second = values[points[3 * pixel + 1]]
    const third = values[points[3 * pixel + 2]]
    if (!Number.isFinite(first + second + third)) return first + second + third
    return first + weights[2 * pixel] * (second - first) + weights[2 * pixel + 1] * (third - first)
  }

  return {
    ...view,
    paint(given, [low, high]) {
      const onCells = locationOf(geometry, given.length) === 'cell'
      const values = onCells ? given : onEveryPoint(geometry, given)
      const codes = new Uint8Array(cells.length)
      for (let pixel = 0; pixel < codes.length; pixel++) {
        if (cells[pixel] < 0) continue
        const value = onCells ? values[cells[pixel]] : interpolate(values, pixel)
        codes[pixel] = colourCode(value, low, high)
      }
      return codes
    },
  }
}
