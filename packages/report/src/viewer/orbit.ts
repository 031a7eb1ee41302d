import { PerspectiveCamera, Spherical, Vector3 } from 'three'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'

const FIELD_OF_VIEW = 28
const STEP = { turn: Math.PI / 24, zoom: 1.15, move: 0.03 }
const ARROWS: Record<string, readonly [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}
const ZOOMS: Record<string, number> = { '+': -1, '=': -1, '-': 1 }

/** One camera about the origin, which the mouse, touch and keys of any number of canvases move. */
export class Orbit {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.02, 100)
  /** Whether the reader has moved the camera since it was framed. */
  hasMoved = false
  private readonly target = new Vector3()

  constructor(
    private readonly onChange: () => void,
    private readonly onReset: () => void,
  ) {}

  /** Looks from a direction, from just so far that all these points are in view. */
  frame(direction: Vector3, points: readonly Vector3[]): void {
    const { camera } = this
    this.hasMoved = false
    camera.position.copy(direction)
    camera.lookAt(this.target.set(0, 0, 0))
    const slope = 0.92 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360)
    const toCamera = camera.quaternion.clone().invert()
    const distances = points.map((point) => {
      const { x, y, z } = point.clone().applyQuaternion(toCamera)
      return z + Math.max(Math.abs(x) / camera.aspect, Math.abs(y)) / slope
    })
    camera.position.setLength(Math.max(...distances))
  }

  listenTo(canvas: HTMLCanvasElement): void {
    const controls = new OrbitControls(this.camera)
    Object.assign(controls, {
      target: this.target,
      minDistance: 0.05,
      maxDistance: 30,
      zoomToCursor: true,
    })
    controls.connect(canvas)
    controls.update()
    controls.addEventListener('change', () => {
      this.hasMoved = true
      this.onChange()
    })
    canvas.addEventListener('keydown', (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(event)) return
      event.preventDefault()
      controls.update()
      this.onChange()
    })
  }

  /** False for a key that does nothing. */
  private press({ key, shiftKey }: KeyboardEvent): boolean {
    const { camera, target } = this
    const view = new Spherical().setFromVector3(camera.position.clone().sub(target))
    if (key === 'Home') {
      this.onReset()
      return true
    }
    if (key in ZOOMS) view.radius *= STEP.zoom ** ZOOMS[key]
    else if (!(key in ARROWS)) return false
    else if (shiftKey) {
      const shift = new Vector3(...ARROWS[key], 0).applyQuaternion(camera.quaternion)
      target.addScaledVector(shift, -STEP.move * view.radius)
    } else {
      view.theta -= STEP.turn * ARROWS[key][0]
      view.phi += STEP.turn * ARROWS[key][1]
    }
    camera.position.setFromSpherical(view.makeSafe()).add(target)
    return true
  }
}
