import type { ViewGrid } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import { BoxTree } from './box-tree'
import { cellFrames, squareIn } from './cell-frames'
import { centroids } from './measures'
import { type CellsAround, cellsAround, hasCells, type Location } from './places'

/** Where some targets lie in a mesh. */
export interface Sites {
  readonly targets: Matrix
  /** The place whose value is nearest to each. */
  readonly places: Int32Array
  /** The cell that holds each; any number from 0 among scattered points, and `OUTSIDE` beyond the domain. */
  readonly cells: Int32Array
}

export const OUTSIDE = -1

/** Finds the places of a field that lie around any point. */
export interface Locator {
  readonly places: Matrix
  locate(targets: Matrix): Sites
  /** Overwrites `found` with the places next to one. */
  neighbours(place: number, found: number[]): void
  /** Overwrites `frame` with that of a cell, as in `CellFrames`. */
  frameOf(cell: number, frame: Float64Array): void
}

/** The square of the radius, in a cell's frame, up to which a target counts as within it. */
const REACH = 1.2
/** So many points stand for the neighbours where no cells name any. */
const NEAREST = 16
const UNIT_FRAME = [1, 0, 1, 0, 0, 1]

function copyPoint({ data }: Matrix, j: number, x: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) x[axis] = data[3 * j + axis]
  return x
}

function distance({ data }: Matrix, j: number, x: Float64Array): number {
  return Math.hypot(data[3 * j] - x[0], data[3 * j + 1] - x[1], data[3 * j + 2] - x[2])
}

/** A target is outside if it is farther from the nearest point than all of that point's neighbours are. */
class CloudLocator implements Locator {
  private readonly tree: BoxTree
  private readonly x = new Float64Array(3)

  constructor(readonly places: Matrix) {
    this.tree = new BoxTree(places)
  }

  locate(targets: Matrix): Sites {
    const { tree, x } = this
    const places = new Int32Array(targets.cols)
    const cells = new Int32Array(targets.cols)
    for (let j = 0; j < targets.cols; j++) {
      places[j] = tree.nearest(copyPoint(targets, j, x), 1)[0]
      const around = tree.nearest(copyPoint(this.places, places[j], x), NEAREST + 1)
      const radius = distance(this.places, around[around.length - 1], x)
      if (distance(targets, j, x) > radius) cells[j] = OUTSIDE
    }
    return { targets, places, cells }
  }

  neighbours(place: number, found: number[]): void {
    found.length = 0
    for (const other of this.tree.nearest(copyPoint(this.places, place, this.x), NEAREST + 1))
      if (other !== place) found.push(other)
  }

  frameOf(_cell: number, frame: Float64Array): void {
    frame.set(UNIT_FRAME)
  }
}

/** Distances are measured in each cell's own frame, so a target in a boundary layer finds its own layer. */
class MeshLocator implements Locator {
  readonly places: Matrix
  private readonly centres: Matrix
  private readonly frames: Float64Array
  private readonly tree: BoxTree
  private readonly around: CellsAround
  /** For each place, the last search for neighbours that met it. */
  private readonly met: Float64Array
  private searches = 0

  constructor(
    private readonly grid: ViewGrid,
    private readonly location: Location,
  ) {
    this.centres = centroids(grid)
    this.places = location === 'cell' ? this.centres : grid.points
    const { frames, boxes } = cellFrames(grid, this.centres)
    this.frames = frames
    this.tree = new BoxTree(this.centres, boxes)
    this.around = cellsAround(grid)
    this.met = new Float64Array(this.places.cols)
  }

  locate(targets: Matrix): Sites {
    const places = new Int32Array(targets.cols)
    const cells = new Int32Array(targets.cols)
    const x = new Float64Array(3)
    const candidates: number[] = []
    for (let j = 0; j < targets.cols; j++) {
      cells[j] = this.cellAt(copyPoint(targets, j, x), candidates)
      const cell = cells[j] === OUTSIDE ? this.tree.nearest(x, 1)[0] : cells[j]
      places[j] = this.location === 'cell' ? cell : this.nearestCorner(cell, x)
    }
    return { targets, places, cells }
  }

  /** The cells that share a point with a cell, or the points that share a cell with a point. */
  neighbours(place: number, found: number[]): void {
    const { met, around, grid } = this
    const search = ++this.searches
    met[place] = search
    found.length = 0
    if (this.location === 'cell') {
      for (let at = place > 0 ? grid.offsets[place - 1] : 0; at < grid.offsets[place]; at++) {
        const point = grid.connectivity[at]
        this.collect(around.cells, around.starts[point], around.starts[point + 1], found)
      }
      if (found.length === 0) this.collectNearest(place, found)
      return
    }
    for (let at = around.starts[place]; at < around.starts[place + 1]; at++) {
      const cell = around.cells[at]
      this.collect(
        grid.connectivity,
        cell > 0 ? grid.offsets[cell - 1] : 0,
        grid.offsets[cell],
        found,
      )
    }
  }

  frameOf(cell: number, frame: Float64Array): void {
    for (let k = 0; k < 6; k++) frame[k] = this.frames[6 * cell + k]
  }

  private collect(list: Int32Array, start: number, end: number, found: number[]): void {
    const { met, searches } = this
    for (let k = start; k < end; k++) {
      if (met[list[k]] !== searches) found.push(list[k])
      met[list[k]] = searches
    }
  }

  /** For cells that each have points of their own. */
  private collectNearest(cell: number, found: number[]): void {
    const nearest = this.tree.nearest(copyPoint(this.centres, cell, new Float64Array(3)), NEAREST)
    this.collect(nearest, 0, nearest.length, found)
  }

  private squareFrom({ data }: Matrix, j: number, x: Float64Array, cell: number): number {
    return squareIn(
      this.frames,
      6 * cell,
      x[0] - data[3 * j],
      x[1] - data[3 * j + 1],
      x[2] - data[3 * j + 2],
    )
  }

  private cellAt(x: Float64Array, candidates: number[]): number {
    candidates.length = 0
    this.tree.holding(x, candidates)
    let [best, least] = [OUTSIDE, REACH]
    for (const cell of candidates) {
      const square = this.squareFrom(this.centres, cell, x, cell)
      if (square >= least) continue
      best = cell
      least = square
    }
    return best
  }

  private nearestCorner(cell: number, x: Float64Array): number {
    const { points, connectivity, offsets } = this.grid
    let [best, least] = [0, Infinity]
    for (let at = cell > 0 ? offsets[cell - 1] : 0; at < offsets[cell]; at++) {
      const square = this.squareFrom(points, connectivity[at], x, cell)
      if (square >= least) continue
      best = connectivity[at]
      least = square
    }
    return best
  }
}

export function locatorOf(grid: ViewGrid, location: Location): Locator {
  if (hasCells(grid)) return new MeshLocator(grid, location)
  return new CloudLocator(location === 'cell' ? centroids(grid) : grid.points)
}
