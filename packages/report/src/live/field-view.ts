import { rangeOf } from '../draw/axis'
import { showMap } from '../draw/canvas'
import { chart } from '../draw/chart'
import { sequential } from '../draw/colour'
import { html } from '../page/html'
import { type Drawing, frameOf, sceneFor } from '../scene/drawing'
import { curveOf, Rasters } from '../scene/flat'
import type { Viewer } from '../viewer/viewer'
import { element, fill } from './dom'

const PIXELS = 300_000

/**
 * Draws one quantity of a state. Its scale covers the `typical` states too, so that it holds still
 * while time and parameters move.
 */
export function fieldView(
  drawing: Drawing,
  typical: readonly Float64Array[],
  viewer?: Viewer,
): (state: Float64Array, field: number) => void {
  const picture = element('picture')
  const rasters = new Rasters(PIXELS)
  const heading = document.createElement('h3')
  const host = Object.assign(document.createElement('div'), { className: 'view' })
  const ranges = drawing.quantities.map((quantity) =>
    rangeOf(typical.map((state) => frameOf(drawing, quantity, state).values)),
  )
  return (state, field) => {
    const quantity = drawing.quantities[field]
    const frame = frameOf(drawing, quantity, state)
    const range = rangeOf([ranges[field], frame.values])
    const panel = { ...frame, colours: sequential(range), label: quantity.name }
    const scene = sceneFor(drawing, quantity)
    if (scene?.kind === 'space') {
      heading.textContent = quantity.name
      if (!host.isConnected) picture.replaceChildren(heading, host)
      viewer?.show(scene, [{ ...panel, host }])
      return
    }
    viewer?.hide()
    const raster = rasters.of(drawing, quantity, frame.points)
    if (raster) {
      showMap(picture, html`<h3>${quantity.name}</h3>`, raster, panel)
      return
    }
    const curve = curveOf(drawing, quantity, frame)
    const series = [{ label: quantity.name, ...curve }]
    fill(
      'picture',
      chart({ x: { label: curve.against }, y: { label: quantity.name, range }, series }),
    )
  }
}
