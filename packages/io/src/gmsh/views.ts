import { type DataEntry, InputError, type Mesh } from '@subspan/core'
import { fieldEntry } from '../field-entry'
import { VTK_TENSOR_ORDER } from '../grid/cell-types'
import { byTime, RESTART_NOTE } from '../grid/steps'
import { orUnusable } from '../usable'
import { domainBlocks } from '../vtk/grids'
import type { ViewPart } from './view-parts'

/** The mesh in the same file as the views. */
export interface Support {
  readonly mesh: Mesh
  /** Our number for each tag of a node. */
  readonly pointOf: ReadonlyMap<number, number>
}

/** How the values of a view lie on our points or cells. */
interface Placement {
  readonly count: number
  readonly note?: string
  /** The places of the values of a node or element; undefined if it is not in the domain. */
  placesOf(id: number): ArrayLike<number> | undefined
}

function numbering(ids: Iterable<number>, note?: string): Placement {
  const places = new Map(Array.from(ids, (id, place) => [id, place]))
  function placesOf(id: number): number[] | undefined {
    const place = places.get(id)
    return place === undefined ? undefined : [place]
  }
  return { count: places.size, note, placesOf }
}

function nodesOfElements(mesh: Mesh): Placement {
  const nodes = new Map<number, Int32Array>()
  for (const { ids, connectivity, pointsPerCell: width } of mesh.blocks) {
    for (const [k, id] of ids.entries())
      nodes.set(id, connectivity.subarray(k * width, (k + 1) * width))
  }
  const note = 'It is given at the nodes of each element; where elements meet, their mean is taken.'
  return { count: mesh.points.cols, note, placesOf: (id) => nodes.get(id) }
}

function placementOf(view: readonly ViewPart[], support?: Support): Placement {
  const { kind } = view[0]
  if (support && kind === 'node') return numbering(support.pointOf.keys())
  if (support && kind === 'element')
    return numbering(domainBlocks(support.mesh).flatMap(({ ids }) => [...ids]))
  if (support) return nodesOfElements(support.mesh)
  if (kind === 'element node')
    throw new InputError('values at the nodes of elements, which need their mesh in the same file')
  const tags = new Set<number>()
  for (const { ids } of view) for (const id of ids) tags.add(id)
  const note = `The file has no mesh, so the values are in the order of the tags of their ${kind}s.`
  return numbering(Float64Array.from(tags).sort(), note)
}

/** The values of each node or element in one step. A later section wins. */
function valuesById(parts: readonly ViewPart[]): Map<number, Float64Array> {
  const given = new Map<number, Float64Array>()
  for (const { ids, ends, values } of parts) {
    for (const [k, id] of ids.entries()) given.set(id, values.subarray(ends[k - 1] ?? 0, ends[k]))
  }
  return given
}

/** The mean of the values at each place; NaN where there is none. */
function stateOf(parts: readonly ViewPart[], { count, placesOf }: Placement): Float64Array {
  const { name, components } = parts[0]
  const state = new Float64Array(count * components).fill(Number.NaN)
  const seen = new Int32Array(count)
  for (const [id, values] of valuesById(parts)) {
    const places = placesOf(id)
    if (!places) continue
    if (values.length !== places.length * components) {
      throw new InputError(
        `"${name}" has ${values.length / components} values on element ${id}, of ${places.length} nodes.`,
        { fix: 'Save the view on a mesh of its own order.' },
      )
    }
    for (let k = 0; k < places.length; k++) {
      const share = 1 / ++seen[places[k]]
      for (let c = 0; c < components; c++) {
        const [at, value] = [places[k] * components + c, values[k * components + c]]
        state[at] = share === 1 ? value : state[at] + share * (value - state[at])
      }
    }
  }
  return state
}

/** The sections of each step, by rising time. Steps that all have one time go by their numbers. */
function stepsOf(view: readonly ViewPart[]): {
  steps: ViewPart[][]
  times?: number[]
  note?: string
} {
  const timed = byTime(view, ({ time }) => time ?? 0)
  const counted = byTime(view, ({ step }) => step)
  if (timed.length === 1 && counted.length > 1) {
    return {
      steps: counted.map(({ items }) => items),
      times: counted.map(({ time }) => time),
      note: 'Its steps all have one time, so their numbers serve as times.',
    }
  }
  const steps = timed.map(({ items }) => items.filter(({ step }) => step === items.at(-1)?.step))
  return {
    steps,
    times: view.some(({ time }) => time !== undefined) ? timed.map(({ time }) => time) : undefined,
    note: steps.flat().length < view.length ? RESTART_NOTE : undefined,
  }
}

function viewEntry(view: readonly ViewPart[], support?: Support): DataEntry {
  const { name, kind, components } = view[0]
  const placement = placementOf(view, support)
  if (!view.some(({ ids }) => ids.some((id) => placement.placesOf(id))))
    throw new InputError(
      `values on none of the ${kind === 'node' ? kind : 'element'}s of the domain`,
    )
  const { steps, times, note } = stepsOf(view)
  return fieldEntry(
    {
      name,
      type: 'float64',
      location: kind === 'element' ? 'cell' : 'point',
      components,
      componentNames: components === 9 ? VTK_TENSOR_ORDER[9] : undefined,
      count: placement.count,
      times,
      note: [placement.note, note].join(' ').trim(),
    },
    (step) => stateOf(steps[step], placement),
  )
}

/** Each view as a field; NaN where it gives no value. */
export function viewEntries(parts: readonly ViewPart[], support?: Support): DataEntry[] {
  const views = new Map<string, ViewPart[]>()
  for (const part of parts) {
    const key = `${part.kind} ${part.components} ${part.name}`
    if (!views.get(key)?.push(part)) views.set(key, [part])
  }
  return [...views.values()].flatMap((view) =>
    orUnusable(view[0].name, () => [viewEntry(view, support)]),
  )
}
