import type { Matrix } from '@subspan/linalg'

export interface CellBlock {
  /** Corners go round counter-clockwise. */
  readonly shape: 'line' | 'triangle' | 'quadrilateral'
  /** The point numbers of each cell in turn. */
  readonly connectivity: Int32Array
}

/** Where the values of a model's fields lie. Plain data. */
export interface Geometry {
  /** One column of coordinates for each point; as many rows as dimensions. */
  readonly points: Matrix
  readonly cells: readonly CellBlock[]
  /** Value i of a field belongs to cell i, or to point i. */
  readonly location: 'cell' | 'point'
}

/** The cells of a 1D or 2D tensor-product grid with these edge coordinates; x runs fastest. */
export function gridGeometry(xEdges: ArrayLike<number>, yEdges?: ArrayLike<number>): Geometry {
  const width = xEdges.length
  if (!yEdges) {
    const connectivity = Int32Array.from({ length: 2 * (width - 1) }, (_, k) => (k + 1) >> 1)
    const points = { rows: 1, cols: width, data: Float64Array.from(xEdges) }
    return { points, cells: [{ shape: 'line', connectivity }], location: 'cell' }
  }
  const height = yEdges.length
  const data = new Float64Array(2 * width * height)
  const connectivity = new Int32Array(4 * (width - 1) * (height - 1))
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const point = i + j * width
      data[2 * point] = xEdges[i]
      data[2 * point + 1] = yEdges[j]
      if (i + 1 === width || j + 1 === height) continue
      connectivity.set([point, point + 1, point + width + 1, point + width], 4 * (point - j))
    }
  }
  const points = { rows: 2, cols: width * height, data }
  return { points, cells: [{ shape: 'quadrilateral', connectivity }], location: 'cell' }
}
