import { WebGLRenderer } from 'three'
import { type CanvasMap, showMap } from '../draw/canvas'
import { colourBar } from '../draw/map'
import { html } from '../page/html'
import { flatView, Rasters } from '../scene/flat'
import type { Frame, Scene } from '../scene/sheet'
import { type Settings, ViewControls } from './controls'
import { Stage } from './stage'

const FLAT_PIXELS = 300_000

/** One picture, and the element that it fills. */
export interface Panel extends Frame, CanvasMap {
  readonly host: HTMLElement
}

interface SceneView {
  readonly scene: Scene
  readonly controls: ViewControls
  /** Absent without WebGL. */
  readonly stage?: Stage
}

function openRenderer(): WebGLRenderer | undefined {
  const canvas = document.createElement('canvas')
  const context = canvas.getContext('webgl2', { antialias: true })
  return context ? new WebGLRenderer({ canvas, context, alpha: true }) : undefined
}

/** Shows pictures in space side by side, with one camera and one slice. The page holds its `.view-controls`. */
export class Viewer {
  private readonly bar = document.querySelector('.view-controls') as HTMLElement
  private readonly renderer = openRenderer()
  private readonly rasters = new Rasters(FLAT_PIXELS)
  private readonly views = new Map<Scene, SceneView>()
  /** The stage that moves each canvas. */
  private readonly stages = new WeakMap<HTMLCanvasElement, Stage>()
  private view?: SceneView
  private panels: readonly Panel[] = []
  private request = 0

  constructor() {
    addEventListener('resize', this.redrawSoon)
    this.renderer?.domElement.addEventListener('webglcontextrestored', this.redrawSoon)
  }

  show(scene: Scene, panels: readonly Panel[]): void {
    const view = this.views.get(scene) ?? {
      scene,
      controls: new ViewControls(scene, this.renderer !== undefined, this.redrawSoon),
      stage: this.renderer && new Stage(this.renderer, scene, this.redrawSoon),
    }
    this.views.set(scene, view)
    if (view !== this.view) this.bar.replaceChildren(view.controls.element)
    this.view = view
    this.panels = panels
    this.redraw()
  }

  hide(): void {
    this.bar.replaceChildren()
    this.view = undefined
  }

  private readonly redrawSoon = (): void => {
    cancelAnimationFrame(this.request)
    this.request = requestAnimationFrame(() => this.redraw())
  }

  private redraw(): void {
    if (!this.view) return
    const { scene, controls, stage } = this.view
    for (const panel of this.panels) {
      if (stage) this.drawInSpace(stage, panel, controls.settings())
      else this.drawFlat(scene, panel, controls.settings())
    }
  }

  private drawFlat(scene: Scene, panel: Panel, { axis = scene.axis, place }: Settings): void {
    const { sheet, caption } = flatView(scene, axis, place)
    const raster = this.rasters.ofSheet(scene, sheet, axis, panel.points)
    showMap(panel.host, html`<div class="cut">${caption}</div>`, raster, panel)
  }

  private drawInSpace(stage: Stage, panel: Panel, settings: Settings): void {
    const { host, colours, label } = panel
    let canvas = host.querySelector('canvas')
    if (!canvas || this.stages.get(canvas) !== stage) {
      host.innerHTML =
        '<canvas class="space" tabindex="0" role="application"></canvas><div class="plot"></div>'
      canvas = host.firstElementChild as HTMLCanvasElement
      this.stages.set(canvas, stage)
      stage.orbit.listenTo(canvas)
    }
    canvas.ariaLabel = `${label}, in 3D. The arrow keys turn it.`
    host.children[1].innerHTML = colourBar(colours).markup
    stage.draw(canvas, panel, colours, settings)
  }
}
