import { type Html, html } from '../page/html'
import { flatView } from '../scene/flat'
import { AXES, type Scene } from '../scene/sheet'

const WALLS = ['far', 'all', 'none'] as const

/** What the reader has chosen to see. */
export interface Settings {
  /** Of the slice; undefined for none. */
  readonly axis?: number
  /** In the stack of slices. */
  readonly place: number
  readonly walls: (typeof WALLS)[number]
  /** The axis that points up. */
  readonly up: number
}

function menu(label: string, name: string, options: readonly string[], chosen: number): Html {
  const items = options.map(
    (option, i) => html`<option value="${i}"${i === chosen && ' selected'}>${option}</option>`,
  )
  return html`<label>${label}<select name="${name}">${items}</select></label>`
}

/** The menus and the slider of one scene. */
export class ViewControls {
  readonly element = document.createElement('div')
  private readonly places: number[]

  /** @param turns - False if only flat pictures can be drawn. */
  constructor(
    private readonly scene: Scene,
    turns: boolean,
    onChange: () => void,
  ) {
    const isSolid = scene.slices.length > 0
    const hint = turns
      ? 'Drag or use the arrow keys to turn. Scroll, pinch or press + and − to zoom. Shift moves, and Home resets.'
      : 'This browser has no WebGL, so the pictures are flat.'
    this.places = scene.slices.map(({ length }) => length >> 1)
    this.element.style.display = 'contents'
    this.element.innerHTML = html`${[
      isSolid && menu('Slice', 'axis', turns ? [...AXES, 'none'] : AXES, scene.axis),
      !isSolid && !turns && menu('Seen along', 'axis', AXES, scene.axis),
      isSolid &&
        html`<label class="position"><input type="range" name="place" aria-label="Position of the slice"><output></output></label>`,
      isSolid && turns && menu('Walls', 'walls', WALLS, 0),
      turns && menu('Up', 'up', AXES, scene.up ?? 1),
    ]}<small>${hint}</small>`.markup
    this.showPlace()
    this.element.addEventListener('input', ({ target }) => {
      const { name, valueAsNumber } = target as HTMLInputElement
      if (name === 'place') this.places[this.settings().axis ?? 0] = valueAsNumber
      this.showPlace()
      onChange()
    })
  }

  private chosen(name: string): number | undefined {
    return this.element.querySelector<HTMLSelectElement>(`[name=${name}]`)?.selectedIndex
  }

  settings(): Settings {
    const axis = this.chosen('axis') ?? AXES.length
    return {
      axis: axis < AXES.length ? axis : undefined,
      place: this.places[axis],
      walls: WALLS[this.chosen('walls') ?? 1],
      up: this.chosen('up') ?? 1,
    }
  }

  private showPlace(): void {
    const [track, output] = [
      this.element.querySelector('input'),
      this.element.querySelector('output'),
    ]
    if (!track || !output) return
    const { axis, place } = this.settings()
    track.disabled = axis === undefined
    output.textContent = axis === undefined ? '' : flatView(this.scene, axis, place).caption
    if (axis === undefined) return
    track.max = String(this.scene.slices[axis].length - 1)
    track.value = String(place)
    track.ariaValueText = output.textContent
  }
}
