import {
  type Field,
  type Geometry,
  type GriddedFields,
  type Model,
  modelFields,
  type StateField,
} from '@subspan/core'
import { fieldValues } from '../draw/mesh'
import { sceneOf } from './scene'
import type { Blend, Frame, Scene, Sheet } from './sheet'

/** What is known of a state's fields, and of where they lie. */
export interface Layout extends Pick<Model, 'fields' | 'vectors'> {
  readonly geometry?: Geometry
  readonly mesh?: GriddedFields
  readonly missing?: Int32Array
}

/** Something to colour by: a field, or the magnitude of several. */
export interface Quantity {
  readonly name: string
  readonly components: readonly Field[]
  /** Its place among the scenes. Without one it lies on the geometry, if on anything. */
  readonly scene?: number
}

/** All that a page needs to draw states, but their values. Plain data. */
export interface Drawing {
  readonly quantities: readonly Quantity[]
  readonly scenes: readonly Scene[]
  readonly geometry?: Geometry
  readonly missing?: Int32Array
  /** Where the points of a mesh whose shape varies begin in a state. They run to its end. */
  readonly pointsOffset?: number
}

/** A drawing of a mesh reads shorter states, of these entries of the whole ones. */
export interface Selection {
  readonly entries: Int32Array
  readonly fields: readonly StateField[]
}

/** Each field, and before the first component of a vector its magnitude. */
function quantitiesOf({ fields, vectors = {} }: Pick<Model, 'fields' | 'vectors'>): Quantity[] {
  return fields.flatMap((field) => {
    const own = { name: field.name, components: [field] }
    const [vector, names = []] =
      Object.entries(vectors).find(([, [first]]) => first === field.name) ?? []
    const components = fields.filter(
      ({ name, count }) => names.includes(name) && count === field.count,
    )
    const isVector = components.length === 2 || components.length === 3
    return isVector ? [{ name: `|${vector}|`, components }, own] : [own]
  })
}

function sheetsOf({ surface, slices }: Scene): Sheet[] {
  return [surface, ...slices.flat().map(({ sheet }) => sheet)]
}

function listsOf(source: Int32Array | Blend | undefined): Int32Array[] {
  if (!source) return []
  return source instanceof Int32Array ? [source] : [source.from, source.to]
}

/** The rising places that these lists name. Each list is changed to count among those alone. */
function renumber(lists: readonly Int32Array[], count: number): Int32Array {
  const numbers = new Int32Array(count)
  for (const list of lists) for (const place of list) numbers[place] = 1
  const places = numbers.map((_, place) => place).filter((place) => numbers[place] === 1)
  for (let k = 0; k < places.length; k++) numbers[places[k]] = k
  for (const list of lists) list.set(list.map((place) => numbers[place]))
  return places
}

function selectionOf(fields: readonly StateField[], places: readonly Int32Array[]): Selection {
  const entries: number[] = []
  let offset = 0
  for (const [f, { components, count }] of fields.entries()) {
    for (const place of places[f]) {
      for (let k = 0; k < components; k++) entries.push(offset + components * place + k)
    }
    offset += components * count
  }
  return {
    entries: Int32Array.from(entries),
    fields: fields.map(({ start: _, location: __, ...field }, f) => ({
      ...field,
      count: places[f].length,
    })),
  }
}

/** How much of a mesh in space to draw: at most about so many polygons, and values on them. */
export interface Budget {
  readonly polygons: number
  readonly entries: number
}

function meshDrawing({ grid, fields }: GriddedFields, budget: Budget): [Drawing, Selection] {
  const moves = fields.some(({ isGeometry }) => isGeometry)
  const keys = fields.map(({ location, start = 0, count, isGeometry }) =>
    location && !isGeometry ? `${location} ${start} ${count}` : undefined,
  )
  const sites = [...new Set(keys)].filter((key) => key !== undefined)
  // A slice reads the points on both of its sides.
  const perPolygon = fields.reduce(
    (sum, { components, location }) => sum + components * (location === 'point' ? 2 : 1),
    0,
  )
  const most = Math.floor(Math.min(budget.polygons, budget.entries / perPolygon))
  const scenes = sites.map((key) => {
    const { location = 'cell', start = 0, count } = fields[keys.indexOf(key)]
    return sceneOf({ grid, location, start, count, moves }, most)
  })
  const drawn = scenes.map((scene, s) =>
    renumber(
      sheetsOf(scene).flatMap(({ source }) => listsOf(source)),
      fields[keys.indexOf(sites[s])].count,
    ),
  )
  const points = renumber(
    scenes.flatMap(sheetsOf).flatMap(({ motion }) => listsOf(motion)),
    grid.points.cols,
  )
  const sceneOfField = keys.map((key) => (key === undefined ? undefined : sites.indexOf(key)))
  const places = fields.map(({ count, isGeometry }, f) => {
    const scene = sceneOfField[f]
    if (scene !== undefined) return drawn[scene]
    return isGeometry ? points : new Int32Array(count).map((_, i) => i)
  })
  const selection = selectionOf(fields, places)
  const coloured = modelFields(selection.fields.filter(({ isGeometry }) => !isGeometry))
  const sceneOfComponent = fields.flatMap(({ components }, f) =>
    new Array(components).fill(sceneOfField[f]),
  )
  const quantities = quantitiesOf(coloured).map((quantity) => ({
    ...quantity,
    scene: sceneOfComponent[coloured.fields.indexOf(quantity.components[0])],
  }))
  const pointsOffset = moves ? selection.entries.length - 3 * points.length : undefined
  return [{ quantities, scenes, pointsOffset }, selection]
}

export function drawingOf(
  layout: Layout,
  budget: Budget,
): { drawing: Drawing; selection?: Selection } {
  const { mesh, geometry, missing } = layout
  if (!mesh?.fields.some(({ location }) => location))
    return { drawing: { quantities: quantitiesOf(layout), scenes: [], geometry, missing } }
  const [drawing, selection] = meshDrawing(mesh, budget)
  const absent = new Set(missing)
  const { entries } = selection
  const kept = missing && entries.map((_, k) => k).filter((k) => absent.has(entries[k]))
  return { drawing: { ...drawing, missing: kept }, selection }
}

export function sceneFor({ scenes }: Drawing, { scene }: Quantity): Scene | undefined {
  return scene === undefined ? undefined : scenes[scene]
}

export function isSpatial({ scenes }: Drawing): boolean {
  return scenes.some(({ kind }) => kind === 'space')
}

/** One quantity of a state that holds the drawing's entries. */
export function frameOf(
  { missing, pointsOffset }: Drawing,
  { components }: Quantity,
  state: Float64Array,
): Frame {
  const parts = components.map((field) => fieldValues(state, field))
  const [values] = parts
  for (let i = 0; i < values.length; i++) {
    if (parts.length > 1)
      values[i] = Math.sqrt(values[i] ** 2 + parts[1][i] ** 2 + (parts[2]?.[i] ?? 0) ** 2)
    if (!Number.isFinite(values[i])) values[i] = Infinity
  }
  for (const { offset, stride } of components) {
    for (const entry of missing ?? []) {
      const place = (entry - offset) / stride
      if (Number.isInteger(place) && place >= 0 && place < values.length) values[place] = Number.NaN
    }
  }
  const points = pointsOffset === undefined ? undefined : state.subarray(pointsOffset)
  return { values, points: points?.every(Number.isFinite) ? points : undefined }
}
