import { base64, type Html, html } from '../page/html'
import type { ColourScale } from './colour'
import { mapFrame } from './map'
import { encodePng } from './png'
import type { Raster } from './raster'

/** A field as an embedded image. */
export function fieldImage(
  raster: Raster,
  values: Float64Array,
  colours: ColourScale,
  { label, faint }: { readonly label: string; readonly faint?: boolean },
): Html {
  const png = encodePng(raster.paint(values, colours.range), raster.width, colours.palette)
  return html`<img${faint && html` class="faint"`} alt="${label}" src="data:image/png;base64,${base64(png)}">`
}

export function colourMap(
  raster: Raster,
  values: Float64Array,
  colours: ColourScale,
  label: string,
): Html {
  return mapFrame(raster, fieldImage(raster, values, colours, { label }), colours)
}
