import { type Content, type Html, html } from '../page/html'
import { horizontalTicks, linearScale, withAxes } from './axis'
import { type ColourScale, cssGradient } from './colour'
import { type Coordinates, drawing, pointsPath } from './path'
import type { View } from './view'

const TALLEST = 520
/** A map this many times as wide as it is tall takes a row of cards to itself. */
const WIDE = 2.6
/** Cells this few to a side are shown as the squares that they are. */
const COARSE = 100

export function colourBar(colours: ColourScale): Html {
  return html`<div class="legend" style="background:${cssGradient(colours)}"></div>
    ${horizontalTicks(linearScale(colours.range, { count: 4 }))}`
}

/** Axes and a legend round the layers of a map, which are stretched over the view. */
export function mapFrame(view: View, layers: Content, colours?: ColourScale): Html {
  const { aspect, cellwise, width, height } = view
  const across = linearScale(view.x, { count: aspect < 0.6 ? 2 : 4 })
  const up = linearScale(view.y, { count: aspect > 2 ? 2 : 4 })
  const smooth = !cellwise || Math.min(width, height) > COARSE
  const area = html`<div class="area${smooth && ' smooth'}" style="aspect-ratio:${aspect.toFixed(4)}">${layers}</div>`
  const [right, top] = view.names ?? ['x', 'y']
  const names = right + top !== 'xy' && html`<div class="x-label">${right} across, ${top} up</div>`
  return html`<div class="plot map${aspect > WIDE && ' wide'}" style="max-width:${Math.round(TALLEST * aspect) + 50}px">
    ${withAxes(across, up, area)}${names}${colours && colourBar(colours)}</div>`
}

/** A layer of dots, without those that lie outside the view. */
export function mapPoints(view: View, label: string, { x, y }: Coordinates): Html {
  const [across, up] = [linearScale(view.x), linearScale(view.y)]
  const within = (share: number): boolean => share >= 0 && share <= 1
  const shown = Array.from(x, (value, i) =>
    within(across.share(value)) && within(up.share(y[i])) ? value : Number.NaN,
  )
  const path = pointsPath({ x: shown, y }, across, up)
  return drawing(label, html`<path class="c3 points many" d="${path}"/>`)
}
