import {
  AmbientLight,
  BackSide,
  DataTexture,
  DirectionalLight,
  DoubleSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  Points,
  PointsMaterial,
  SRGBColorSpace,
  Vector3,
  type WebGLRenderer,
  Scene as World,
} from 'three'
import { type ColourScale, INVALID } from '../draw/colour'
import { AXES, type Frame, isDots, type Scene, type Sheet } from '../scene/sheet'
import type { Settings } from './controls'
import { Orbit } from './orbit'
import { SheetObject } from './sheet-object'

const UP = new Vector3(0, 1, 0)
const TRIAD = { margin: 34, length: 20 }

/** A scene in WebGL, scaled to a radius of 1 about its centre. */
export class Stage {
  readonly orbit: Orbit
  private readonly world = new World()
  private readonly turned = new Group()
  private readonly content = new Group()
  private readonly objects = new Map<Sheet, SheetObject>()
  private readonly palette = new DataTexture(new Uint8Array(4 * (INVALID + 1)), INVALID + 1, 1)
  private readonly walls: MeshLambertMaterial
  private readonly slice: MeshBasicMaterial
  private readonly dots: PointsMaterial
  private readonly lines = new LineBasicMaterial({ color: 0x8b95a3 })
  private readonly halves: Vector3
  /** The axis that was up when the camera was last placed. */
  private framedFor?: number
  /** The slice that it then faced. */
  private faced?: number

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly scene: Scene,
    onChange: () => void,
  ) {
    const { bounds, origin, surface } = scene
    this.orbit = new Orbit(onChange, () => {
      this.framedFor = undefined
    })
    this.palette.colorSpace = SRGBColorSpace
    const coloured = { map: this.palette, alphaTest: 0.5 }
    const behindLines = {
      ...coloured,
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    }
    this.walls = new MeshLambertMaterial({ ...behindLines, flatShading: true })
    this.slice = new MeshBasicMaterial({ ...behindLines, side: DoubleSide })
    this.dots = new PointsMaterial({
      ...coloured,
      size: Math.min(0.15, 1.5 / Math.cbrt(surface.ends.length)),
    })

    const halves = new Vector3(...bounds.map(([low, high]) => (high - low) / 2))
    this.turned.scale.setScalar(1 / halves.length())
    this.halves = halves
    this.content.position.fromArray(
      bounds.map(([low, high], axis) => origin[axis] - (low + high) / 2),
    )
    const lamp = new DirectionalLight(0xffffff, 0.6 * Math.PI)
    lamp.position.set(0.3, 0.6, 1)
    this.orbit.camera.add(lamp, lamp.target)
    this.world.add(
      this.turned.add(this.content),
      this.orbit.camera,
      new AmbientLight(0xffffff, 0.45 * Math.PI),
    )
  }

  private objectOf(sheet: Sheet, frame: Frame, { range }: ColourScale): SheetObject {
    const object = this.objects.get(sheet) ?? new SheetObject(this.scene, sheet)
    this.objects.set(sheet, object)
    object.update(frame, range)
    return object
  }

  private partsOf(
    frame: Frame,
    colours: ColourScale,
    { axis, place, walls }: Settings,
  ): Object3D[] {
    const { surface, slices } = this.scene
    const outside = this.objectOf(surface, frame, colours)
    if (isDots(surface)) return [new Points(outside.faces, this.dots)]
    // Normals point out of the mesh, so the back sides are the far walls and the near side of an obstacle.
    const side = walls === 'far' ? BackSide : DoubleSide
    if (side !== this.walls.side) Object.assign(this.walls, { side, needsUpdate: true })
    const parts: Object3D[] = [new LineSegments(outside.edges, this.lines)]
    if (walls !== 'none') parts.push(new Mesh(outside.faces, this.walls))
    if (axis === undefined) return parts
    const cut = this.objectOf(slices[axis][place].sheet, frame, colours)
    return [...parts, new Mesh(cut.faces, this.slice), new LineSegments(cut.edges, this.lines)]
  }

  /** From above and to one side of a slice. */
  private placeCamera({ up, axis = this.scene.axis }: Settings): void {
    this.framedFor = up
    this.faced = axis
    this.turned.quaternion.setFromUnitVectors(new Vector3().setComponent(up, 1), UP)
    const corners = Array.from({ length: 8 }, (_, k) =>
      new Vector3(k & 1 ? 1 : -1, k & 2 ? 1 : -1, k & 4 ? 1 : -1)
        .multiply(this.halves)
        .normalize()
        .applyQuaternion(this.turned.quaternion),
    )
    const { x, y, z } = this.direction(axis)
    const direction = new Vector3(
      -0.4 - Math.abs(x),
      0.45 + 0.4 * Math.abs(y),
      0.7 + 0.3 * Math.abs(z),
    )
    this.orbit.frame(direction, corners)
  }

  private direction(axis: number): Vector3 {
    return new Vector3().setComponent(axis, 1).applyQuaternion(this.turned.quaternion)
  }

  private drawTriad(context: CanvasRenderingContext2D, scale: number): void {
    const toCamera = this.orbit.camera.quaternion.clone().invert()
    context.setTransform(
      scale,
      0,
      0,
      scale,
      scale * TRIAD.margin,
      context.canvas.height - scale * TRIAD.margin,
    )
    Object.assign(context, { font: '12px sans-serif', textAlign: 'center', textBaseline: 'middle' })
    context.strokeStyle = context.fillStyle = getComputedStyle(context.canvas).color
    context.beginPath()
    for (const [axis, name] of AXES.entries()) {
      const { x, y } = this.direction(axis).applyQuaternion(toCamera).multiplyScalar(TRIAD.length)
      context.moveTo(0, 0)
      context.lineTo(x, -y)
      context.fillText(name, 1.35 * x, -1.35 * y)
    }
    context.stroke()
  }

  /** Renders, and copies the picture to a canvas: a page may have many, but few WebGL contexts. */
  draw(canvas: HTMLCanvasElement, frame: Frame, colours: ColourScale, settings: Settings): void {
    const { renderer } = this
    const { camera } = this.orbit
    const scale = Math.min(2, devicePixelRatio)
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(scale * side),
    )
    const context = Object.assign(canvas, { width, height }).getContext('2d')
    if (!context || width * height === 0) return
    camera.aspect = width / height
    camera.updateProjectionMatrix()
    const turnsToSlice = !this.orbit.hasMoved && this.faced !== (settings.axis ?? this.faced)
    if (this.framedFor !== settings.up || turnsToSlice) this.placeCamera(settings)
    this.palette.image.data = colours.palette
    this.palette.needsUpdate = true
    const parts = this.partsOf(frame, colours, settings)
    for (const part of parts) part.frustumCulled = false
    this.content.clear().add(...parts)
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false)
    renderer.render(this.world, camera)
    context.drawImage(renderer.domElement, 0, 0)
    this.drawTriad(context, scale)
  }
}
