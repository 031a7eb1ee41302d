import { type Content, html } from '../page/html'
import type { ColourScale } from './colour'
import { mapFrame } from './map'
import type { Raster } from './raster'

export interface CanvasMap {
  readonly values: Float64Array
  readonly colours: ColourScale
  readonly label: string
}

/** Fills an element of a running page with a heading and a colour map. */
export function showMap(
  host: HTMLElement,
  heading: Content,
  raster: Raster,
  { values, colours, label }: CanvasMap,
): void {
  const { width, height } = raster
  const image = new ImageData(width, height)
  const pixels = new Uint32Array(image.data.buffer)
  const palette = new Uint32Array(colours.palette.buffer)
  const codes = raster.paint(values, colours.range)
  for (let i = 0; i < codes.length; i++) pixels[i] = palette[codes[i]]
  const canvas = html`<canvas width="${width}" height="${height}" role="img" aria-label="Colour map of ${label}"></canvas>`
  host.innerHTML = html`${heading}${mapFrame(raster, canvas, colours)}`.markup
  host.querySelector('canvas')?.getContext('2d')?.putImageData(image, 0, 0)
}
