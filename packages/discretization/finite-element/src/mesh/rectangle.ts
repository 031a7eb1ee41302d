import type { CellShape, Point } from '../reference'
import { buildMesh } from './build'
import { checkElementCount } from './limit'
import type { ElementMesh } from './mesh'

export interface Rectangle {
  /** The range of x, then of y. */
  readonly domain: readonly [Point, Point]
  readonly cells: readonly [number, number]
  /** Triangles cut each cell from bottom left to top right. */
  readonly shape: CellShape
}

/** A uniform mesh with the tags `left`, `right`, `bottom` and `top`; x runs fastest. */
export function rectangleMesh({ domain, cells: [nx, ny], shape }: Rectangle): ElementMesh {
  checkElementCount(nx * ny * (shape === 'triangle' ? 2 : 1), 'Use fewer cells.', ['cells'])
  const [[left, right], [bottom, top]] = domain
  const width = nx + 1
  const points: Point[] = []
  const cells: number[][] = []
  for (let j = 0; j <= ny; j++) {
    for (let i = 0; i <= nx; i++) {
      points.push([left + ((right - left) * i) / nx, bottom + ((top - bottom) * j) / ny])
      if (i === nx || j === ny) continue
      const a = i + j * width
      const [b, c, d] = [a + 1, a + width + 1, a + width]
      if (shape === 'triangle') cells.push([a, b, c], [a, c, d])
      else cells.push([a, b, c, d])
    }
  }
  function tagsOf(a: number, b: number): string[] {
    if (Math.abs(a - b) === 1) return [a < width ? 'bottom' : 'top']
    return [a % width === 0 ? 'left' : 'right']
  }
  return buildMesh({ shape, points, cells, tagsOf })
}
