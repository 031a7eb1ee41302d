import { type DataSource, InputError, type ViewGrid, withinFile } from '@subspan/core'
import { matrix } from '@subspan/linalg'
import { bufferOf, readAll } from '../bytes/source'
import { damaged } from '../limits'
import { dataArrayReader } from './data-arrays'
import { descendants, parseXml, type XmlElement } from './xml'

/** A part of an unstructured grid, with its fields. */
export interface Piece {
  readonly element: XmlElement
  readonly counts: { readonly point: number; readonly cell: number }
  read(array: XmlElement): Float64Array
}

/** Where the data is appended, the tags nearly always fit in this many bytes. */
const HEAD_BYTES = 2 ** 16

export function readTags(source: DataSource): XmlElement {
  const head = source.read(0, HEAD_BYTES)
  const isAppended = bufferOf(head)
    .subarray(0, HEAD_BYTES - 256)
    .includes('<AppendedData')
  return parseXml(isAppended ? head : readAll(source))
}

export function linkedFile(from: DataSource, path = ''): DataSource {
  const found = path ? (from.find(path) ?? from.find(path.replaceAll('\\', '/'))) : undefined
  if (found) return found
  throw new InputError(`It lists "${path}", which is missing.`, {
    file: from.path,
    fix: 'Keep the files together as they were written.',
  })
}

function ownPieces(source: DataSource, root: XmlElement): Piece[] {
  if (root.attributes.type !== 'UnstructuredGrid') {
    throw new InputError(
      `This VTK file holds "${root.attributes.type}", not an unstructured grid.`,
      {
        fix: 'Save it as .vtu; in ParaView, after "Append Datasets".',
      },
    )
  }
  const read = dataArrayReader(source, root)
  return descendants(root, 'UnstructuredGrid', 'Piece').map((element) => ({
    element,
    counts: {
      point: Number(element.attributes.NumberOfPoints),
      cell: Number(element.attributes.NumberOfCells),
    },
    read: (array) => withinFile(source.path, () => read(array)),
  }))
}

/** The pieces of a `.vtu` file, or of those that a `.pvtu` file lists. */
export function piecesOf(source: DataSource, tags?: XmlElement): Piece[] {
  return withinFile(source.path, () => {
    const root = tags ?? readTags(source)
    if (root.attributes.type !== 'PUnstructuredGrid') return ownPieces(source, root)
    return descendants(root, 'PUnstructuredGrid', 'Piece').flatMap(({ attributes }) => {
      const part = linkedFile(source, attributes.Source)
      return withinFile(part.path, () => ownPieces(part, readTags(part)))
    })
  })
}

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0]
  const joined = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0))
  let next = 0
  for (const part of parts) {
    joined.set(part, next)
    next += part.length
  }
  return joined
}

type CellArray = (name: string) => Float64Array

/** The runs of `values` that end at each of `ends`. */
function runs(values: Float64Array, ends: Float64Array): Float64Array[] {
  let start = 0
  return Array.from(ends, (end) => {
    const run = values.subarray(start, Math.max(start, end))
    start += run.length
    return run
  })
}

/** The faces of each cell, in the layout of VTK up to 9.3 or in the later one. */
function facesOfCells(cellArray: CellArray): Float64Array[][] {
  const faces = runs(cellArray('face_connectivity'), cellArray('face_offsets'))
  if (faces.length > 0) {
    const cells = runs(cellArray('polyhedron_to_faces'), cellArray('polyhedron_offsets'))
    return cells.map((cell) => Array.from(cell, (face) => faces[face] ?? new Float64Array()))
  }
  return runs(cellArray('faces'), cellArray('faceoffsets')).map((stream) => {
    const own: Float64Array[] = []
    for (let at = 1; stream[at] >= 0; at += stream[at] + 1)
      own.push(stream.subarray(at + 1, at + 1 + stream[at]))
    return own
  })
}

/** One grid from its pieces, whose points are numbered on. */
export function joinedGrid(pieces: readonly Piece[]): ViewGrid {
  const [connectivity, offsets, types, faces, faceOffsets]: number[][] = [[], [], [], [], []]
  let pointsBefore = 0
  const coordinates = pieces.map(({ element, counts, read }) => {
    const arrays = descendants(element, 'Cells', 'DataArray')
    const readOrEmpty = (array?: XmlElement): Float64Array =>
      array ? read(array) : new Float64Array()
    const cellArray: CellArray = (name) =>
      readOrEmpty(arrays.find(({ attributes }) => attributes.Name === name))
    const points = readOrEmpty(descendants(element, 'Points', 'DataArray')[0])
    const cells = runs(cellArray('connectivity'), cellArray('offsets'))
    const [ownTypes, ownFaces] = [cellArray('types'), facesOfCells(cellArray)]
    if (
      points.length !== 3 * counts.point ||
      cells.length !== counts.cell ||
      ownTypes.length !== counts.cell
    )
      throw damaged(`The grid lacks some of its ${counts.point} points and ${counts.cell} cells.`)
    for (const [k, cell] of cells.entries()) {
      for (const point of cell) connectivity.push(pointsBefore + point)
      offsets.push(connectivity.length)
      types.push(ownTypes[k])
      if (ownFaces[k]?.length) faces.push(ownFaces[k].length)
      for (const face of ownFaces[k] ?? []) {
        faces.push(face.length)
        for (const point of face) faces.push(pointsBefore + point)
      }
      faceOffsets.push(ownFaces[k]?.length ? faces.length : -1)
    }
    pointsBefore += counts.point
    return points
  })
  return {
    points: matrix(3, pointsBefore, concatenate(coordinates)),
    connectivity: Int32Array.from(connectivity),
    offsets: Int32Array.from(offsets),
    types: Int32Array.from(types),
    ...(faces.length > 0 && {
      faces: Int32Array.from(faces),
      faceOffsets: Int32Array.from(faceOffsets),
    }),
  }
}
