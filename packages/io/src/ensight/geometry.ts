import type { ViewGrid } from '@subspan/core'
import { type Matrix, matrix } from '@subspan/linalg'
import type { Block } from '../grid/blocks'
import { CellList, checkedGrid } from '../grid/cell-lists'
import { interleave } from '../grid/interleave'
import { rectilinearGrid, structuredGrid } from '../grid/structured'
import { beyondLimit, elementCount, LIMITS } from '../limits'
import { type Elements, passElements } from './elements'
import { countOf, type Deferred, integer, type Records, unexpected } from './records'

// The EnSight User Manual, "EnSight Gold Geometry File Format".

/** Where a part lies in a geometry file. */
export interface Part {
  readonly number: number
  readonly name: string
  readonly counts: Block['counts']
  readonly dimension: number
  /** The runs of cells for which a variable lists values: by type of element, or one `block`. */
  readonly sections: readonly Pick<Elements, 'type' | 'count'>[]
  /** Of an unstructured part. */
  readonly unstructured?: { readonly xyz: Deferred; readonly elements: readonly Elements[] }
  /** 0 for the points of a block that lie outside the domain. */
  readonly iblank?: Deferred
  ghostCells(): Uint8Array | undefined
  grid(): ViewGrid
}

type Body = Omit<Part, 'number' | 'name'>

/** A part, and the keyword that follows it. */
type Passed = [body: Body, next: string]

/** The file lists each component for all places in turn; we want those of a place together. */
export function byPlace(values: Float64Array, components: number): Float64Array {
  const count = values.length / components
  const column = (k: number): Float64Array => values.subarray(k * count, (k + 1) * count)
  return interleave(Array.from({ length: components }, (_, k) => column(k)))
}

function pointsOf(xyz: Deferred): Matrix {
  const data = byPlace(xyz(), 3)
  return matrix(3, data.length / 3, data)
}

export function unstructuredBody(
  point: number,
  xyz: Deferred,
  elements: readonly Elements[],
): Body {
  const counts = { point, cell: elements.reduce((sum, { count }) => sum + count, 0) }
  const isGhost = ({ type }: Elements): boolean => type.startsWith('g_')
  return {
    counts,
    dimension: elements.reduce((most, own) => Math.max(most, own.count ? own.dimension : 0), 0),
    sections: elements,
    unstructured: { xyz, elements },
    ghostCells: () =>
      elements.some(isGhost)
        ? Buffer.concat(elements.map((own) => Buffer.alloc(own.count, Number(isGhost(own)))))
        : undefined,
    grid() {
      const cells = new CellList()
      for (const own of elements) own.addTo(cells)
      return checkedGrid({ points: pointsOf(xyz), ...cells.finish() }, counts)
    },
  }
}

interface Ids {
  readonly node: boolean
  readonly element: boolean
}

function passUnstructured(records: Records, ids: Ids): Passed {
  const count = countOf(records)
  if (ids.node) records.defer('int32', count)
  const xyz = records.defer('float32', 3 * count)
  const elements: Elements[] = []
  for (;;) {
    const keyword = records.keyword()
    const own = passElements(records, keyword, ids.element)
    if (!own) return [unstructuredBody(count, xyz, elements), keyword]
    elements.push(own)
  }
}

function evenGrid(sizes: readonly number[], frame: Float64Array): ViewGrid {
  const count = Math.max(elementCount(sizes), ...sizes)
  if (count > LIMITS.uniformItems)
    throw beyondLimit(`A uniform block of ${count} points`, LIMITS.uniformItems)
  const [x, y, z] = sizes.map((size, axis) =>
    new Float64Array(size).map((_, i) => frame[axis] + i * frame[3 + axis]),
  )
  return rectilinearGrid(x, y, z)
}

function passBlockPoints(records: Records, options: string[], sizes: number[]): () => ViewGrid {
  if (options.includes('uniform')) {
    const frame = records.defer('float32', 6)
    return () => evenGrid(sizes, frame())
  }
  if (options.includes('rectilinear')) {
    const [x, y, z] = [0, 1, 2].map((axis) => records.defer('float32', sizes[axis]))
    return () => rectilinearGrid(x(), y(), z())
  }
  const xyz = records.defer('float32', 3 * elementCount(sizes))
  return () => structuredGrid(sizes, pointsOf(xyz))
}

function passBlock(records: Records, options: string[]): Passed {
  let sizes = [...records.defer('int32', 3)()]
  if (options.includes('range')) {
    const range = records.defer('int32', 6)()
    sizes = sizes.map((_, axis) => range[2 * axis + 1] - range[2 * axis] + 1)
  }
  const point = elementCount(sizes)
  const cell = elementCount(sizes.map((size) => (size > 1 ? size - 1 : size)))
  const grid = passBlockPoints(records, options, sizes)
  const iblank = options.includes('iblanked') ? records.defer('int32', point) : undefined
  const lists = new Map<string, Deferred>()
  let keyword = records.keyword()
  for (; /^(ghost_flags|node_ids|element_ids)$/.test(keyword); keyword = records.keyword())
    lists.set(keyword, records.defer('int32', keyword === 'node_ids' ? point : cell))
  const ghosts = lists.get('ghost_flags')
  const body: Body = {
    counts: { point, cell },
    dimension: sizes.filter((size) => size > 1).length,
    sections: [{ type: 'block', count: cell }],
    iblank,
    ghostCells: flagsFrom(ghosts),
    grid,
  }
  return [body, keyword]
}

function flagsFrom(values?: Deferred): () => Uint8Array | undefined {
  return () => values && Uint8Array.from(values(), (value) => Number(value !== 0))
}

function passBody(records: Records, ids: Ids): Passed {
  const keyword = records.keyword()
  const [kind, ...options] = keyword.split(' ')
  if (kind === 'coordinates') return passUnstructured(records, ids)
  if (kind === 'block') return passBlock(records, options)
  // A part may be empty.
  return [unstructuredBody(0, noValues, []), keyword]
}

function noValues(): Float64Array {
  return new Float64Array()
}

/** Passes the lines of description, of which writers give more or fewer than two. */
function readIds(records: Records): Ids {
  let line = records.keyword()
  for (let left = 4; left > 0 && !/^node id \w+$/.test(line); left--) line = records.keyword()
  if (!line.startsWith('node id')) throw unexpected(line, '"node id"')
  const elements = records.keyword()
  if (!elements.startsWith('element id')) throw unexpected(elements, '"element id"')
  return { node: /given|ignore/.test(line), element: /given|ignore/.test(elements) }
}

export function readParts(records: Records): Part[] {
  const ids = readIds(records)
  let keyword = records.keyword()
  if (keyword === 'extents') {
    records.skipExtents()
    keyword = records.keyword()
  }
  const parts: Part[] = []
  while (keyword) {
    if (keyword !== 'part') throw unexpected(keyword, '"part" or a type of element')
    const number = integer(records)
    const name = records.line() || `part${number}`
    const [body, next] = passBody(records, ids)
    parts.push({ number, name, ...body })
    keyword = next
  }
  return parts
}
