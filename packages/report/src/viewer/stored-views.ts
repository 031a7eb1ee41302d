import { element } from '../live/dom'
import { unpack } from '../page/pack'
import type { Scene } from '../scene/sheet'
import { type StoredView, valuesOf } from '../scene/stored-view'
import { type Panel, Viewer } from './viewer'

function panelOf(host: HTMLElement, data: Element, [{ origin }]: readonly Scene[]): Panel {
  const { label, codes, colours } = unpack<StoredView>(data)
  const { shape } = host.dataset
  const points = shape
    ? Float64Array.from(unpack<Float32Array>(element(shape)), (value, k) => value + origin[k % 3])
    : undefined
  return { host, label, colours, points, values: valuesOf(codes, colours.range) }
}

/** Draws the pictures in space that a report's or a POD page's menus put on show. */
export function startStoredViews(): void {
  const scenes = unpack<Scene[]>(element('scenes'))
  const views = Array.from(document.querySelectorAll<HTMLElement>('.view'), (host) => ({
    host,
    data: host.children[0],
  }))
  const viewer = new Viewer()
  function show(): void {
    const shown = views.filter(({ host }) => !host.closest('[hidden]'))
    if (shown.length === 0) viewer.hide()
    else
      viewer.show(
        scenes[Number(shown[0].host.dataset.scene)],
        shown.map(({ host, data }) => panelOf(host, data, scenes)),
      )
  }
  document.querySelector('form.choices')?.addEventListener('change', show)
  addEventListener('pageshow', show)
}
