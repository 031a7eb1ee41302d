// Scenes as the maps and curves of a plane.
import type { Geometry } from '@subspan/core'
import { rangeOf } from '../draw/axis'
import type { PlotSeries } from '../draw/chart'
import { curveLayout } from '../draw/mesh'
import { type Raster, rasterise } from '../draw/raster'
import { isMappable } from '../draw/view'
import { formatNumber } from '../page/format'
import { type Drawing, type Quantity, sceneFor } from './drawing'
import {
  AXES,
  centresAlong,
  cornersOf,
  type Frame,
  isDots,
  movedPositions,
  type Scene,
  type Sheet,
  sheetValues,
} from './sheet'

const DOT = { corners: 12, ofSpacing: 0.4, least: 0.004, most: 0.015 }

const across = (axis: number): number[] => [0, 1, 2].filter((other) => other !== axis)

/** A polygon as quadrilaterals about its first corner. The last may repeat a corner. */
function fan(corners: ArrayLike<number>, out: number[]): void {
  for (let k = 1; k + 1 < corners.length; k += 2)
    out.push(corners[0], corners[k], corners[k + 1], corners[Math.min(k + 2, corners.length - 1)])
}

/** The corners of a disc round each point, smaller than the mean spacing of the points. */
function discs(xy: Float64Array): Float64Array {
  const spans = [0, 1].map((axis) => {
    const [low, high] = rangeOf([xy.filter((_, k) => k % 2 === axis)])
    return high - low
  })
  const size = Math.max(...spans)
  const spacing = Math.sqrt((2 * spans[0] * spans[1]) / xy.length)
  const radius = Math.min(DOT.most * size, Math.max(DOT.least * size, DOT.ofSpacing * spacing))
  // A sliver is stretched as it is shown.
  const radii = [
    radius * Math.min(1, (4 * spans[0]) / spans[1] || 1),
    radius * Math.min(1, (8 * spans[1]) / spans[0] || 1),
  ]
  return new Float64Array(DOT.corners * xy.length).map((_, k) => {
    const [corner, axis] = [k >> 1, k % 2]
    const angle = 2 * Math.PI * (corner / DOT.corners - axis / 4)
    return xy[2 * Math.floor(corner / DOT.corners) + axis] + radii[axis] * Math.cos(angle)
  })
}

/** A sheet seen along an axis, with what is nearer drawn last. */
function sheetRaster(
  scene: Scene,
  sheet: Sheet,
  axis: number,
  pixels: number,
  points?: Float64Array,
): Raster {
  const moved = movedPositions(scene, sheet, points)
  const plane = across(axis)
  const dots = isDots(sheet)
  const centres = new Float64Array((2 * moved.length) / 3).map(
    (_, k) => moved[3 * (k >> 1) + plane[k % 2]] + scene.origin[plane[k % 2]],
  )
  const order = sheet.ends.map((_, polygon) => polygon)
  if (scene.kind === 'space') {
    const depths = centresAlong(sheet, moved, axis)
    order.sort((a, b) => depths[a] - depths[b])
  }
  const onCells = sheet.source instanceof Int32Array
  const quadrilaterals: number[] = []
  const owners: number[] = []
  for (const polygon of order) {
    const corners = cornersOf(sheet, polygon)
    fan(
      dots ? Array.from({ length: DOT.corners }, (_, k) => DOT.corners * corners[0] + k) : corners,
      quadrilaterals,
    )
    while (4 * owners.length < quadrilaterals.length) owners.push(onCells ? polygon : corners[0])
  }
  const data = dots ? discs(centres) : centres
  const geometry: Geometry = {
    points: { rows: 2, cols: data.length / 2, data },
    cells: [{ shape: 'quadrilateral', connectivity: Int32Array.from(quadrilaterals) }],
    location: onCells || dots ? 'cell' : 'point',
  }
  const raster = rasterise(geometry, pixels, scene.kind === 'plane' && !dots)
  return {
    ...raster,
    names: plane.map((each) => AXES[each]),
    paint(values, range) {
      const own = sheetValues(sheet, values)
      const drawn =
        geometry.location === 'cell'
          ? new Float64Array(owners.length).map((_, i) => own[owners[i]])
          : own
      return raster.paint(drawn, range)
    },
  }
}

/** Lays meshes over pixels, once for each unless its shape varies. */
export class Rasters {
  private readonly known = new Map<object, Raster[]>()

  constructor(private readonly pixels: number) {}

  private remembered(key: object, axis: number, make: () => Raster): Raster {
    const byAxis = this.known.get(key) ?? []
    this.known.set(key, byAxis)
    byAxis[axis] ??= make()
    return byAxis[axis]
  }

  ofSheet(scene: Scene, sheet: Sheet, axis: number, points?: Float64Array): Raster {
    const make = (): Raster => sheetRaster(scene, sheet, axis, this.pixels, points)
    return points ? make() : this.remembered(sheet, axis, make)
  }

  /** Undefined for a quantity that does not lie in a plane. */
  of(drawing: Drawing, quantity: Quantity, points?: Float64Array): Raster | undefined {
    const scene = sceneFor(drawing, quantity)
    if (scene)
      return scene.kind === 'plane'
        ? this.ofSheet(scene, scene.surface, scene.axis, points)
        : undefined
    const { geometry } = drawing
    if (!isMappable(geometry, quantity.components[0].count)) return undefined
    return this.remembered(geometry, 2, () => rasterise(geometry, this.pixels))
  }
}

export function isCurve(drawing: Drawing, quantity: Quantity): boolean {
  const scene = sceneFor(drawing, quantity)
  if (scene) return scene.kind === 'line' || scene.kind === 'profile'
  return !isMappable(drawing.geometry, quantity.components[0].count)
}

export interface Curve extends Pick<PlotSeries, 'x' | 'y' | 'style'> {
  /** What x is. */
  readonly against: string
}

export function curveOf(drawing: Drawing, quantity: Quantity, { values, points }: Frame): Curve {
  const scene = sceneFor(drawing, quantity)
  if (!scene) {
    const { label, curve } = curveLayout(drawing.geometry, values.length)
    return { against: label, style: 'line', ...curve(values) }
  }
  const { surface, axis, origin, kind } = scene
  const along = centresAlong(surface, movedPositions(scene, surface, points), axis)
  const own = sheetValues(surface, values)
  const order = along.map((_, i) => i).sort((a, b) => along[a] - along[b])
  return {
    against: AXES[axis],
    style: kind === 'line' ? 'line' : 'points',
    x: order.map((i) => along[i] + origin[axis]),
    y: order.map((i) => own[i]),
  }
}

/** The flat picture of a scene in space: a slice or, where there is none, a view along the axis. */
export function flatView(
  { slices, surface }: Scene,
  axis: number,
  place?: number,
): { sheet: Sheet; caption: string } {
  const stack = slices[axis]
  if (!stack) return { sheet: surface, caption: `Seen along ${AXES[axis]}` }
  const { at, sheet } = stack[place ?? stack.length >> 1]
  return { sheet, caption: `${AXES[axis]} = ${formatNumber(at)}` }
}
