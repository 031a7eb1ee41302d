import type { Field, Geometry } from '@subspan/core'
import { type Range, rangeOf } from '../draw/axis'
import { chart } from '../draw/chart'
import { sequential } from '../draw/colour'
import { mapFrame } from '../draw/map'
import { curveLayout, fieldValues } from '../draw/mesh'
import { type Raster, rasterise } from '../draw/raster'
import { isMappable } from '../draw/view'
import { html } from '../page/html'
import { element, fill } from './dom'

const PIXELS = 300_000

type Draw = (values: Float64Array, range: Range) => void

function mapDrawer(raster: Raster, name: string): Draw {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: raster.width,
    height: raster.height,
    role: 'img',
    ariaLabel: `Colour map of ${name}`,
  })
  const image = new ImageData(raster.width, raster.height)
  const pixels = new Uint32Array(image.data.buffer)
  return (values, range) => {
    const colours = sequential(range)
    const palette = new Uint32Array(colours.palette.buffer)
    const codes = raster.paint(values, colours.range)
    for (let i = 0; i < codes.length; i++) pixels[i] = palette[codes[i]]
    canvas.getContext('2d')?.putImageData(image, 0, 0)
    fill('picture', [html`<h3>${name}</h3>`, mapFrame(raster, html`<canvas></canvas>`, colours)])
    element('picture').querySelector('canvas')?.replaceWith(canvas)
  }
}

function curveDrawer(geometry: Geometry | undefined, { name, count }: Field): Draw {
  const { label, curve } = curveLayout(geometry, count)
  return (values, range) => {
    const series = [{ label: name, style: 'line', ...curve(values) }] as const
    fill('picture', chart({ x: { label }, y: { label: name, range }, series }))
  }
}

/**
 * Draws one field of a state. Its scale covers the `typical` states too, so that it holds still
 * while time and parameters move.
 */
export function fieldView(
  fields: readonly Field[],
  geometry: Geometry | undefined,
  typical: readonly Float64Array[],
): (state: Float64Array, field: number) => void {
  let raster: Raster | undefined
  const drawers = fields.map((field) => {
    if (!isMappable(geometry, field.count)) return curveDrawer(geometry, field)
    raster ??= rasterise(geometry, PIXELS)
    return mapDrawer(raster, field.name)
  })
  const ranges = fields.map((field) => rangeOf(typical.map((state) => fieldValues(state, field))))
  return (state, field) => {
    const values = fieldValues(state, fields[field])
    drawers[field](values, rangeOf([ranges[field], values]))
  }
}
