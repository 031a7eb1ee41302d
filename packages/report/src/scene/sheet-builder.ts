import type { StateField, ViewGrid } from '@subspan/core'
import type { Sheet } from './sheet'

/** The part of a mesh that a field lies on. */
export interface Site extends Required<Pick<StateField, 'location' | 'start' | 'count'>> {
  readonly grid: ViewGrid
  readonly origin: readonly number[]
  readonly moves: boolean
}

/** Gathers polygons whose vertices are points of a mesh, or lie on its edges. */
export class SheetBuilder {
  private readonly numbers = new Map<number, number>()
  private readonly from: number[] = []
  private readonly to: number[] = []
  private readonly share: number[] = []
  private readonly corners: number[] = []
  private readonly ends: number[] = []
  private readonly cells: number[] = []
  readonly positions: number[] = []

  constructor(private readonly site: Site) {}

  /** The number of the vertex at a point, or on the edge from it to another. */
  vertex(from: number, to = from, share = 0): number {
    const { cols, data } = this.site.grid.points
    const known = this.numbers.get(from * cols + to)
    if (known !== undefined) return known
    this.numbers.set(from * cols + to, this.from.length)
    for (let axis = 0; axis < 3; axis++) {
      const start = data[3 * from + axis]
      this.positions.push(start + share * (data[3 * to + axis] - start) - this.site.origin[axis])
    }
    this.to.push(to)
    this.share.push(share)
    return this.from.push(from) - 1
  }

  polygon(cell: number, vertices: Iterable<number>): void {
    for (const vertex of vertices) this.corners.push(vertex)
    this.ends.push(this.corners.length)
    this.cells.push(cell)
  }

  /** A polygon whose corners are points of the mesh. */
  face(cell: number, points: ArrayLike<number>): void {
    this.polygon(
      cell,
      Array.from(points, (point) => this.vertex(point)),
    )
  }

  finish(): Sheet {
    const { location, start, moves } = this.site
    const share = Float32Array.from(this.share)
    const places = (numbers: number[]): Int32Array => Int32Array.from(numbers).map((n) => n - start)
    return {
      positions: Float32Array.from(this.positions),
      corners: Int32Array.from(this.corners),
      ends: Int32Array.from(this.ends),
      source:
        location === 'cell'
          ? places(this.cells)
          : { from: places(this.from), to: places(this.to), share },
      ...(moves && {
        motion: { from: Int32Array.from(this.from), to: Int32Array.from(this.to), share },
      }),
    }
  }
}
