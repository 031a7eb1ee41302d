import { BufferAttribute, BufferGeometry } from 'three'
import type { Range } from '../draw/axis'
import { colourCode, INVALID } from '../draw/colour'
import {
  cornersOf,
  type Frame,
  isDots,
  movedPositions,
  type Scene,
  type Sheet,
  sheetValues,
} from '../scene/sheet'
import { creasesOf } from './creases'

/** A sheet in the buffers of three. No corner is shared, so that each cell may have its own colour. */
export class SheetObject {
  /** Triangles, or dots. The attribute `uv` points into the palette. */
  readonly faces = new BufferGeometry()
  readonly edges = new BufferGeometry()
  private readonly vertices: Int32Array
  /** For each corner, which of the sheet's values it has. */
  private readonly owners: Int32Array
  private placed?: Float32Array

  constructor(
    private readonly scene: Scene,
    private readonly sheet: Sheet,
  ) {
    const vertices: number[] = []
    const polygons: number[] = []
    for (let polygon = 0; polygon < sheet.ends.length; polygon++) {
      const corners = cornersOf(sheet, polygon)
      if (isDots(sheet)) vertices.push(corners[0])
      for (let k = 2; k < corners.length; k++) vertices.push(corners[0], corners[k - 1], corners[k])
      while (polygons.length < vertices.length) polygons.push(polygon)
    }
    this.vertices = Int32Array.from(vertices)
    this.owners = sheet.source instanceof Int32Array ? Int32Array.from(polygons) : this.vertices
    this.faces.setAttribute(
      'position',
      new BufferAttribute(new Float32Array(3 * vertices.length), 3),
    )
    this.faces.setAttribute('uv', new BufferAttribute(new Float32Array(2 * vertices.length), 2))
    this.edges.setAttribute('position', new BufferAttribute(sheet.positions.slice(), 3))
    this.edges.setIndex(isDots(sheet) ? [] : creasesOf(sheet))
  }

  update({ values, points }: Frame, range: Range): void {
    this.place(movedPositions(this.scene, this.sheet, points))
    this.colour(sheetValues(this.sheet, values), range)
  }

  private place(positions: Float32Array): void {
    if (positions === this.placed) return
    this.placed = positions
    const [corners, ends] = [this.faces, this.edges].map(({ attributes }) => attributes.position)
    for (let k = 0; k < corners.array.length; k++)
      corners.array[k] = positions[3 * this.vertices[Math.floor(k / 3)] + (k % 3)]
    ends.array.set(positions)
    corners.needsUpdate = ends.needsUpdate = true
  }

  private colour(values: Float64Array, [low, high]: Range): void {
    const { uv } = this.faces.attributes
    const each = isDots(this.sheet) ? 1 : 3
    for (let first = 0; first < this.owners.length; first += each) {
      // A corner that is missing or infinite makes its whole triangle so.
      let sum = 0
      for (let k = first; k < first + each; k++) sum += values[this.owners[k]]
      for (let k = first; k < first + each; k++) {
        const code = colourCode(Number.isFinite(sum) ? values[this.owners[k]] : sum, low, high)
        uv.array[2 * k] = (code + 0.5) / (INVALID + 1)
      }
    }
    uv.needsUpdate = true
  }
}
