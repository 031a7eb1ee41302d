import { posix } from 'node:path'
import { type DataSource, type GriddedFields, InputError, type StateField } from '@subspan/core'
import { type FieldClass, fieldClass } from '../field-file'
import { foamClass } from '../header'
import type { Mesh } from '../mesh'
import type { Store } from '../store'
import { carriedText, type FieldValues, predictedText } from './field-text'
import { pointsText } from './lists'
import { isOnSurface, Placement, valuesAt } from './placement'

/** A field of a model, and where it starts in a state. */
export interface ModelField extends StateField {
  readonly offset: number
}

/** A field file of the case. */
interface Original {
  readonly source: DataSource
  readonly field: FieldClass
  /** Within the case. */
  readonly folder: string
}

/** Where a field of the model goes. */
interface Target {
  readonly from: ModelField
  readonly name: string
  readonly original: Original
  readonly patch?: string
}

/** Paths are within the case. */
export interface FolderContent {
  /** In Latin-1. */
  readonly texts: Map<string, string>
  /** Files of that time which the new ones would contradict. */
  readonly stale: string[]
  readonly written: ModelField[]
  readonly carried: string[]
  /** The folders that the boundary conditions come from. */
  readonly origins: string[]
  readonly hasPoints: boolean
}

/** Fluxes, and the fields of earlier steps, belong to the old solution. The solver derives them anew. */
function isDerived(name: string, { field }: Original, all: ReadonlyMap<string, Original>): boolean {
  return field.location === 'face' || (name.endsWith('_0') && all.has(name.slice(0, -2)))
}

/** For each of OpenFOAM's components, the model's. */
function componentOrder(from: StateField, { field, source }: Original): number[] {
  if (from.components !== field.components)
    throw new InputError(
      `It has ${field.components} components, and "${from.name}" of the model ${from.components}.`,
      { file: source.path },
    )
  const key = (name: string): string =>
    field.components === 6 ? [...name.toLowerCase()].sort().join('') : name.toLowerCase()
  const own = from.componentNames?.map(key) ?? []
  const named = (field.componentNames ?? ['x', 'y', 'z']).map((name) => own.indexOf(name))
  return named.includes(-1) ? Array.from({ length: field.components }, (_, k) => k) : named
}

/** Makes the time folders of one region of a case. They must be asked for in rising order. */
export class RegionFolders {
  private readonly placements = new Map<Mesh, Placement>()
  /** A later time inherits the points of an earlier one, unless it has its own. */
  private hasMoved = false

  /** @param fields - Those of the model that lie in this region. */
  constructor(
    private readonly root: DataSource,
    private readonly region: string,
    private readonly store: Store,
    private readonly model: GriddedFields,
    private readonly fields: readonly ModelField[],
  ) {}

  /** The fields of the last time up to this one, and those that only the first time has. */
  private originals(time: number): Map<string, Original> {
    const { fields, times } = this.store.contents()
    const latest = times.findLast((own) => own <= time) ?? times[0]
    const originals = new Map<string, Original>()
    for (const [name, paths] of fields) {
      const last = [...paths].findLast(([own]) => own <= latest)
      if (!last || !(paths.has(latest) || paths.has(times[0]))) continue
      const [{ source }] = this.store.files(last[1])
      const field = fieldClass(foamClass(source))
      if (field) originals.set(name, { source, field, folder: posix.dirname(last[1]) })
    }
    return originals
  }

  /** A name is `U`, with any of a location, a region and a part before it. A field's own may hold colons. */
  private targetOf(from: ModelField, originals: Map<string, Original>, mesh: Mesh): Target[] {
    const words = from.name.split(':')
    const cut = words.findIndex((_, k) => originals.has(words.slice(k).join(':')))
    const name = words.slice(cut).join(':')
    const original = originals.get(name)
    if (!original || original.field.location !== from.location) return []
    const patch = words
      .slice(0, cut)
      .map((part) => posix.basename(part))
      .findLast((part) => mesh.topology.patches().has(part))
    if (!isOnSurface(this.model.grid, from))
      return patch && from.location === 'point' ? [] : [{ from, name, original }]
    return patch && original.field.hasPatches ? [{ from, name, original, patch }] : []
  }

  private placementOn(mesh: Mesh, targets: readonly Target[], shape?: Float64Array): Placement {
    const inside = targets.find(({ patch }) => !patch)?.from
    const placement = this.placements.get(mesh) ?? new Placement(mesh, this.model, inside, shape)
    this.placements.set(mesh, placement)
    return placement
  }

  private valuesOf(
    targets: readonly Target[],
    state: Float64Array,
    mesh: Mesh,
    placement: Placement,
  ): FieldValues {
    const all: FieldValues = { patches: new Map() }
    for (const { from, original, patch } of targets) {
      const { components } = from
      const order = componentOrder(from, original)
      const placed = valuesAt(state.subarray(from.offset), placement.order(from, patch), components)
      if (!placed.every(Number.isFinite))
        throw new InputError(`The prediction of "${from.name}" has missing or infinite values.`)
      const values = placed.map((_, k) => placed[k - (k % components) + order[k % components]])
      const [piece] = patch ? (mesh.topology.patches().get(patch) ?? []) : []
      if (piece) all.patches.set(piece.patch, values)
      else all.internal = values
    }
    return all
  }

  /** @param shape - The predicted points of the model's grid, if its shape varies. */
  at(timeName: string, state: Float64Array, shape?: Float64Array): FolderContent | undefined {
    const mesh = this.store.meshAt(Number(timeName))
    if (!mesh) return undefined
    const to = posix.join(timeName, this.region)
    const originals = this.originals(Number(timeName))
    const targets = this.fields.flatMap((field) => this.targetOf(field, originals, mesh))
    const placement = this.placementOn(mesh, targets, shape)
    const texts = new Map<string, string>()
    const [stale, carried]: string[][] = [[], []]

    const points = shape && placement.points(shape)
    this.hasMoved ||= points?.differ === true
    if (points && this.hasMoved) texts.set(`${to}/polyMesh/points`, pointsText(points.xyz))

    for (const [name, original] of originals) {
      const { source, field, folder: from } = original
      const own = targets.filter((target) => target.name === name)
      if (own.length > 0) {
        const values = this.valuesOf(own, state, mesh, placement)
        texts.set(`${to}/${name}`, predictedText(source, this.root, field, values, { from, to }))
      } else if (isDerived(name, original, originals)) {
        if (from === to && targets.length > 0) stale.push(`${to}/${name}`)
      } else if (from !== to) {
        texts.set(`${to}/${name}`, carriedText(source, { from, to }))
        carried.push(posix.join(this.region, name))
      }
    }
    return {
      texts,
      stale,
      carried,
      written: targets.map(({ from }) => from),
      origins: targets.map(({ original }) => original.folder),
      hasPoints: this.hasMoved,
    }
  }
}
