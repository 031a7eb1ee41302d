import type { FieldLayout, ViewGrid } from '@subspan/core'
import { sortPolyhedra } from './cell-order'

export interface GridField extends Omit<FieldLayout, 'times'> {
  readonly name: string
  /** The components of each cell or point are adjacent. */
  readonly values: Float64Array
}

/** A multiple of three, so that the pieces join into one base64 stream. */
const PIECE_BYTES = 3 * 2 ** 20

/** Text as an attribute's value. XML has no way to write most control characters. */
function attribute(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ')
}

function* dataArray(
  name: string,
  values: Float64Array | Int32Array | Uint8Array,
  components = 1,
): Generator<string> {
  const type = { 8: 'Float64', 4: 'Int32', 1: 'UInt8' }[values.BYTES_PER_ELEMENT]
  const width = components > 1 ? ` NumberOfComponents="${components}"` : ''
  yield `<DataArray type="${type}" Name="${attribute(name)}"${width} format="binary">`
  const bytes = Buffer.alloc(8 + values.byteLength)
  bytes.writeBigUInt64LE(BigInt(values.byteLength))
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8)
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    yield bytes.toString('base64', start, start + PIECE_BYTES)
  yield '</DataArray>\n'
}

function* fieldArrays(tag: string, fields: readonly GridField[]): Generator<string> {
  if (fields.length === 0) return
  yield `<${tag}>\n`
  for (const { name, values, components } of fields) yield* dataArray(name, values, components)
  yield `</${tag}>\n`
}

function* gridPieces(grid: ViewGrid, fields: readonly GridField[]): Generator<string> {
  const { points, connectivity, offsets, types, faces, faceOffsets } = grid
  yield '<?xml version="1.0"?>\n'
  yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n'
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${points.cols}" NumberOfCells="${types.length}">\n`
  yield '<Points>\n'
  yield* dataArray('Points', points.data, 3)
  yield '</Points>\n<Cells>\n'
  yield* dataArray('connectivity', connectivity)
  yield* dataArray('offsets', offsets)
  yield* dataArray('types', Uint8Array.from(types))
  if (faces && faceOffsets) {
    yield* dataArray('faces', faces)
    yield* dataArray('faceoffsets', faceOffsets)
  }
  yield '</Cells>\n'
  yield* fieldArrays(
    'PointData',
    fields.filter(({ location }) => location === 'point'),
  )
  yield* fieldArrays(
    'CellData',
    fields.filter(({ location }) => location === 'cell'),
  )
  yield '</Piece>\n</UnstructuredGrid>\n</VTKFile>\n'
}

/** The pieces of a `.vtu` file. If it sorts the cells, the field `cell` holds their old numbers. */
export function vtuPieces(grid: ViewGrid, fields: readonly GridField[]): Generator<string> {
  const sorted = sortPolyhedra(grid)
  if (!sorted) return gridPieces(grid, fields)
  const { order } = sorted
  const moved = fields.map((field) => {
    const { location, components, values } = field
    if (location === 'point') return field
    const source = (k: number): number =>
      components * order[Math.floor(k / components)] + (k % components)
    return { ...field, values: values.map((_, k) => values[source(k)]) }
  })
  const numbers: GridField = {
    name: 'cell',
    location: 'cell',
    components: 1,
    values: Float64Array.from(order),
  }
  return gridPieces(sorted.grid, [...moved, numbers])
}

/** A `.pvd` file: a series in time of files, named relative to it. */
export function pvdText(steps: readonly { time: number; file: string }[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0">',
    '<Collection>',
    ...steps.map(
      ({ time, file }) => `<DataSet timestep="${time}" part="0" file="${attribute(file)}"/>`,
    ),
    '</Collection>',
    '</VTKFile>\n',
  ].join('\n')
}
