import { gather } from '@subspan/linalg'
import { chart } from '../draw/chart'
import type { ColourScale } from '../draw/colour'
import { colourMap } from '../draw/picture'
import type { Raster } from '../draw/raster'
import { type Content, type Html, html, script } from '../page/html'
import { packed } from '../page/pack'
import {
  type Drawing,
  drawingOf,
  frameOf,
  isSpatial,
  type Layout,
  type Quantity,
  sceneFor,
} from './drawing'
import { type Curve, curveOf, flatView, isCurve, Rasters } from './flat'
import type { Frame, Scene } from './sheet'
import { storedView } from './stored-view'

export interface ViewerOptions {
  /**
   * Gives the command's script that turns pictures in 3D, and is called only if there are any.
   * Without it they are flat slices through the middle.
   */
  readonly viewerScript?: () => string
}

/** The maps of one moment share this many pixels, within limits for each. */
const PIXELS = { moment: 2_500_000, least: 30_000, most: 130_000 }
/** The pictures in space of one moment share this many values. */
const IN_SPACE = { moment: 1_200_000, polygons: 100_000 }

/** Draws the fields of states into a finished page, each as a curve, a map or a view in space. */
export class Pictures {
  readonly quantities: readonly Quantity[]
  private readonly drawing: Drawing
  private readonly entries?: Int32Array
  private readonly rasters: Rasters
  private readonly viewerScript?: () => string
  /** The shapes that views in space have, each stored once. */
  private readonly shapes = new Map<ArrayBufferLike, string>()

  /** @param states - How many are drawn side by side. */
  constructor(layout: Layout, states: number, viewerScript?: () => string) {
    const budget = { polygons: IN_SPACE.polygons, entries: IN_SPACE.moment / states }
    const { drawing, selection } = drawingOf(layout, budget)
    const maps = drawing.quantities.filter((quantity) => !isCurve(drawing, quantity)).length
    const share = PIXELS.moment / (maps * states * (isSpatial(drawing) ? 3 : 1))
    this.drawing = drawing
    this.entries = selection?.entries
    this.quantities = drawing.quantities
    this.rasters = new Rasters(Math.min(PIXELS.most, Math.max(PIXELS.least, share)))
    this.viewerScript = isSpatial(drawing) ? viewerScript : undefined
  }

  /** The quantities of a whole state. */
  frames(state: Float64Array): (quantity: Quantity) => Frame {
    const drawn = this.entries ? gather(state, this.entries) : state
    return (quantity) => frameOf(this.drawing, quantity, drawn)
  }

  isCurve(quantity: Quantity): boolean {
    return isCurve(this.drawing, quantity)
  }

  curve(quantity: Quantity, frame: Frame): Curve {
    return curveOf(this.drawing, quantity, frame)
  }

  /** That of the first quantity that lies in a plane. */
  firstRaster(): Raster | undefined {
    return this.quantities.map((quantity) => this.rasters.of(this.drawing, quantity)).find(Boolean)
  }

  /** @param colour - Of a curve: its place in the palette. */
  draw(quantity: Quantity, frame: Frame, colours: ColourScale, label: string, colour = 0): Html {
    const raster = this.rasters.of(this.drawing, quantity, frame.points)
    if (raster) return colourMap(raster, frame.values, colours, label)
    const scene = sceneFor(this.drawing, quantity)
    if (scene?.kind !== 'space') {
      const curve = this.curve(quantity, frame)
      const series = [{ label: quantity.name, colour, ...curve }]
      return chart({ x: { label: curve.against }, y: { label: quantity.name }, series })
    }
    if (!this.viewerScript) return this.middleSlices(scene, frame, colours, label)
    const shape = frame.points && this.storedShape(frame.points)
    return html`${shape?.data}<div class="view" data-scene="${quantity.scene}" data-shape="${shape?.id}">
      ${packed(storedView(label, frame, colours))}</div>`
  }

  /** The frames of one state share their points, which go into the page with the first of them. */
  private storedShape(points: Float64Array): { id: string; data?: Html } {
    const known = this.shapes.get(points.buffer)
    if (known) return { id: known }
    const id = `shape-${this.shapes.size}`
    this.shapes.set(points.buffer, id)
    const { origin } = this.drawing.scenes[0]
    return {
      id,
      data: packed(
        Float32Array.from(points, (value, k) => value - origin[k % 3]),
        id,
      ),
    }
  }

  private middleSlices(
    scene: Scene,
    { values, points }: Frame,
    colours: ColourScale,
    label: string,
  ): Html {
    const slices = [2, 1, 0].map((axis) => {
      const { sheet, caption } = flatView(scene, axis)
      const raster = this.rasters.ofSheet(scene, sheet, axis, points)
      return html`<div class="cut">${caption}</div>${colourMap(raster, values, colours, `${label}, ${caption}`)}`
    })
    return html`${slices}`
  }

  /** Where the viewer puts its controls. */
  controls(): Content {
    return (
      this.viewerScript &&
      html`<noscript><p class="alert">The pictures in 3D need JavaScript.</p></noscript><div class="view-controls"></div>`
    )
  }

  /** Belongs after all pictures. */
  scripts(): Content {
    return this.viewerScript && [packed(this.drawing.scenes, 'scenes'), script(this.viewerScript())]
  }
}
