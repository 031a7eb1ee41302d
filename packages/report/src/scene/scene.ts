import { facesOf, outlineOf, pointsOfCell, type ViewGrid } from '@subspan/core'
import { type Range, rangeOf } from '../draw/axis'
import type { Scene, Sheet, Slice } from './sheet'
import { SheetBuilder, type Site } from './sheet-builder'
import { boundaryOf, cutOf, type Extents, extentsOf } from './solids'

/** Along each axis. Odd, so that one lies in the middle. */
const MOST_SLICES = 31
/** Of the size of the mesh. Files often hold coordinates to six digits. */
const FLATNESS = 1e-5
/** How far from the middle the mean of a balanced mesh's cells may lie, as a share of its width. */
const BALANCE = 0.005

const span = ([low, high]: Range): number => high - low

function dimensionOf(grid: ViewGrid, cell: number): number {
  if (facesOf(grid, cell)) return 3
  return Math.min(2, (outlineOf(grid, cell)?.length ?? 1) - 1)
}

/** The cells of the highest dimension that a field lies on. */
function cellsOf({ grid, location, start, count }: Omit<Site, 'origin'>): {
  cells: Int32Array
  dimension: number
} {
  const isWithin = (place: number): boolean => place >= start && place < start + count
  const all = grid.types
    .map((_, cell) => cell)
    .filter((cell) =>
      isWithin(location === 'cell' ? cell : grid.connectivity[grid.offsets[cell] - 1]),
    )
  const byType = new Map<number, number>()
  for (const cell of all) {
    if (!byType.has(grid.types[cell])) byType.set(grid.types[cell], dimensionOf(grid, cell))
  }
  const dimension = Math.max(0, ...byType.values())
  return { cells: all.filter((cell) => byType.get(grid.types[cell]) === dimension), dimension }
}

function pointExtents({ grid, start, count }: Omit<Site, 'origin'>, axis: number): Extents {
  const centre = new Float64Array(count).map((_, i) => grid.points.data[3 * (start + i) + axis])
  return { low: centre, centre, high: centre }
}

/** Whether all centres lie on the straight line between the two that are farthest apart along an axis. */
function isStraight(extents: readonly Extents[], axis: number, tolerance: number): boolean {
  const along = extents[axis].centre
  const [first, last] = rangeOf([along]).map((end) => along.indexOf(end))
  const length = along[last] - along[first] || 1
  return extents.every(({ centre }) => {
    const slope = (centre[last] - centre[first]) / length
    return centre.every(
      (value, i) =>
        Math.abs(value - centre[first] - slope * (along[i] - along[first])) <= tolerance,
    )
  })
}

/** The cells as they are, or a dot for each point; of more than `most`, an even share. */
function plainSheet(site: Site, cells: Int32Array | undefined, most = Infinity): Sheet {
  const builder = new SheetBuilder(site)
  const count = cells?.length ?? site.count
  const kept = Math.min(count, most)
  for (let k = 0; k < kept; k++) {
    const i = Math.floor((k * count) / kept)
    if (cells)
      builder.face(cells[i], outlineOf(site.grid, cells[i]) ?? pointsOfCell(site.grid, cells[i]))
    else builder.face(i, [site.start + i])
  }
  return builder.finish()
}

/** Coordinates of centres of cells, closer together where the mesh is finer. */
function slicePositions({ centre }: Extents, count: number): number[] {
  const sorted = centre.slice().sort()
  const gap = FLATNESS * (sorted[sorted.length - 1] - sorted[0])
  return Array.from(
    { length: count },
    (_, k) => sorted[Math.floor(((k + 0.5) * sorted.length) / count)],
  )
    .filter((at, k, all) => k === 0 || at - all[k - 1] > gap)
    .map((at) => (Math.abs(at) < 1e-3 * gap ? 0 : at))
}

/** As many slices along each axis, of about `most` polygons in all. */
function stacksOf(
  site: Site,
  cells: Int32Array,
  extents: readonly Extents[],
  most: number,
): Slice[][] {
  const stacks = (count: number): Slice[][] =>
    extents.map((along, axis) =>
      slicePositions(along, count).map((at) => ({
        at,
        sheet: cutOf(site, cells, along, axis, at),
      })),
    )
  const polygons = stacks(1).reduce((sum, [{ sheet }]) => sum + sheet.ends.length, 0)
  return stacks(Math.min(MOST_SLICES, Math.max(3, Math.floor(most / polygons) - 1) | 1))
}

/** The last of them, if several are as short. */
function shortestAxis(bounds: readonly Range[]): number {
  const spans = bounds.map(span)
  return spans.map((each) => each <= (1 + FLATNESS) * Math.min(...spans)).lastIndexOf(true)
}

/**
 * The axis of the first slice, and the one that points up. A mesh that is balanced in y but not in
 * z, as that of a body on a floor is, stands on z and is cut in its plane of symmetry.
 */
function firstView(
  extents: readonly Extents[],
  bounds: readonly Range[],
): Pick<Scene, 'axis' | 'up'> {
  const [, inY, inZ] = extents.map(({ centre }, axis) => {
    const [low, high] = bounds[axis]
    const mean = centre.reduce((sum, value) => sum + value) / centre.length
    return Math.abs((mean - low) / (high - low) - 0.5) < BALANCE
  })
  if (inY !== inZ) return inY ? { axis: 1, up: 2 } : { axis: 2, up: 1 }
  return { axis: shortestAxis(bounds) }
}

/**
 * How to draw a part of a mesh. One that is flat or one cell thick, as a wedge is, becomes a plane.
 *
 * @param most - About how many polygons or dots to draw in space. A surface is never thinned.
 */
export function sceneOf(part: Omit<Site, 'origin'>, most: number): Scene {
  const { cells, dimension } = cellsOf(part)
  const byPoints = part.location === 'point' && dimension < 2
  const extents = [0, 1, 2].map((axis) =>
    byPoints ? pointExtents(part, axis) : extentsOf(part.grid, cells, axis),
  )
  const bounds = extents.map(({ low, high }) => rangeOf([low, high]))
  const spans = bounds.map(span)
  const tolerance = FLATNESS * Math.max(...spans)
  const origin = bounds.map(([low, high]) => (low > high - low || high < low - high ? low : 0))
  const site = { ...part, origin }
  const common = { bounds, origin, slices: [] }

  const reaches = extents.map(({ centre }) => span(rangeOf([centre])))
  const longest = reaches.indexOf(Math.max(...reaches))
  const middles = bounds.map(([low, high]) => (low + high) / 2)
  const thin = [2, 1, 0].find((axis) => {
    const { low, high } = extents[axis]
    return (
      low.every(
        (least, i) => least - tolerance <= middles[axis] && middles[axis] <= high[i] + tolerance,
      ) &&
      (dimension < 3 || reaches[axis] <= 0.1 * spans[axis])
    )
  })
  const isLine = isStraight(extents, longest, tolerance)
  // A patch of a mesh that is one cell thick is a ribbon, which stands for a curve.
  const isRibbon = dimension === 2 && thin !== undefined && spans[thin] > tolerance
  if (isLine || isRibbon || dimension === 1) {
    const surface = plainSheet(site, part.location === 'cell' ? cells : undefined)
    return { ...common, kind: isLine ? 'line' : 'profile', axis: longest, surface }
  }
  const drawn = byPoints ? undefined : cells
  if (thin !== undefined) {
    const surface =
      dimension === 3
        ? cutOf(site, cells, extents[thin], thin, middles[thin])
        : plainSheet(site, drawn)
    return { ...common, kind: 'plane', axis: thin, surface }
  }
  if (dimension < 3) {
    const surface = plainSheet(site, drawn, dimension === 0 ? most : Infinity)
    return { ...common, kind: 'space', axis: shortestAxis(bounds), surface }
  }
  const surface = boundaryOf(site, cells)
  const slices = stacksOf(site, cells, extents, most - surface.ends.length)
  return { ...common, kind: 'space', ...firstView(extents, bounds), surface, slices }
}
