import { type DataEntry, type DataSource, type ViewGrid, withinFile } from '@subspan/core'
import { parseNumber } from '../bytes/number'
import { plainBytes } from '../bytes/plain'
import { isScalarType } from '../bytes/scalars'
import { type Cells, checkedGrid, runsOf } from '../grid/cell-lists'
import { structuredGrid } from '../grid/structured'
import { damaged, elementCount } from '../limits'
import {
  dimensionOfPolyData,
  dimensionOfTypes,
  facesInStream,
  POLY_ORDER,
  type PointLists,
  type PolyList,
  pointsFrom,
  polyCells,
  typedCells,
} from './cells'
import { dataArrayReader } from './data-arrays'
import { type Piece, readArray, type VtkArray } from './dataset'
import { axesGrid, imageGeometry, sizesOf, structuredShape, UNIT_FRAME } from './extents'
import { descendants, type XmlElement } from './xml'

// The serial datasets of "VTK File Formats", "XML File Formats".

export interface XmlFile {
  readonly source: DataSource
  readonly root: XmlElement
}

/** One `<Piece>` at one step. */
interface Stored {
  /** Those of the piece over those of its dataset. */
  readonly attributes: XmlElement['attributes']
  arraysIn(section: string): VtkArray[]
}

type Geometry = Omit<Piece, 'arrays' | 'others'>

export function numbersIn(text: string): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => parseNumber(word) ?? Number.NaN)
}

export function arrayOf({ source, root }: XmlFile, element: XmlElement): VtkArray {
  const { attributes } = element
  const components = Math.max(1, elementCount([Number(attributes.NumberOfComponents ?? 1)]))
  const labels = Object.keys(attributes).filter((key) => key.startsWith('ComponentName'))
  return {
    name: attributes.Name ?? '',
    type: attributes.type?.toLowerCase() ?? '',
    components,
    componentNames: labels.map((_, k) => attributes[`ComponentName${k}`]),
    read: () => withinFile(source.path, () => dataArrayReader(plainBytes(source), root)(element)),
  }
}

/** An array without a `TimeStep` holds at every step. */
function holdsAt({ attributes }: XmlElement, step: number): boolean {
  return attributes.TimeStep === undefined || numbersIn(attributes.TimeStep).includes(step)
}

function valuesIn({ arraysIn }: Stored, section: string, name?: string): Float64Array {
  const array = arraysIn(section).find((other) => name === undefined || other.name === name)
  return array?.read() ?? new Float64Array()
}

function countOf({ attributes }: Stored, what: string): number {
  return elementCount([Number(attributes[`NumberOf${what}`] ?? 0)])
}

function cellsIn(piece: Stored, section: string): PointLists {
  return {
    connectivity: valuesIn(piece, section, 'connectivity'),
    ends: valuesIn(piece, section, 'offsets'),
  }
}

/** The faces of each polyhedron, in the layout of VTK up to 9.3 or in the later one. */
function facesOfCells(piece: Stored): (cell: number) => Float64Array[] {
  const values = (name: string): Float64Array => valuesIn(piece, 'Cells', name)
  const faces = [...runsOf(values('face_connectivity'), values('face_offsets'))]
  const isListed = faces.length > 0
  const ends = values(isListed ? 'polyhedron_offsets' : 'faceoffsets')
  // Other cells have the end -1.
  for (const [k, end] of ends.entries()) if (end < 0) ends[k] = ends[k - 1] ?? 0
  const runs = [...runsOf(values(isListed ? 'polyhedron_to_faces' : 'faces'), ends)]
  return (cell) => {
    const run = runs[cell] ?? new Float64Array()
    const own = isListed ? Array.from(run, (face) => faces[face]) : facesInStream(run)
    if (own.length > 0 && own.every(Boolean)) return own
    throw damaged(`The polyhedron ${cell} lacks faces.`)
  }
}

function explicit(piece: Stored, cell: number, cells: () => Cells): Omit<Geometry, 'dimension'> {
  const counts = { point: countOf(piece, 'Points'), cell }
  const grid = (): ViewGrid =>
    checkedGrid({ points: pointsFrom(valuesIn(piece, 'Points'), counts.point), ...cells() }, counts)
  return { counts, grid }
}

function unstructured(piece: Stored): Geometry {
  const types = (): Float64Array => valuesIn(piece, 'Cells', 'types')
  const cells = (): Cells => typedCells(cellsIn(piece, 'Cells'), types(), facesOfCells(piece))
  return {
    ...explicit(piece, countOf(piece, 'Cells'), cells),
    dimension: () => dimensionOfTypes(types()),
  }
}

function polygonal(piece: Stored): Geometry {
  const count = (list: PolyList): number => countOf(piece, list)
  const total = POLY_ORDER.reduce((sum, list) => sum + count(list), 0)
  const cells = (): Cells => polyCells((list) => cellsIn(piece, list))
  return { ...explicit(piece, total, cells), dimension: () => dimensionOfPolyData(count) }
}

function extentOf({ attributes }: Stored): number[] {
  return numbersIn(attributes.Extent ?? attributes.WholeExtent ?? '')
}

function image(piece: Stored): Geometry {
  const { Origin, Spacing, Direction } = piece.attributes
  const frame = {
    origin: Origin ? numbersIn(Origin) : UNIT_FRAME.origin,
    spacing: Spacing ? numbersIn(Spacing) : UNIT_FRAME.spacing,
    direction: Direction ? numbersIn(Direction) : UNIT_FRAME.direction,
  }
  const shape = structuredShape(extentOf(piece))
  function vouch(): void {
    const [onPoints, onCells] = ['PointData', 'CellData'].map((section) =>
      piece.arraysIn(section).find(({ type }) => isScalarType(type)),
    )
    if (onPoints) readArray(onPoints, shape.counts.point)
    else if (onCells) readArray(onCells, shape.counts.cell)
  }
  return { ...shape, ...imageGeometry(extentOf(piece), frame, vouch) }
}

function rectilinear(piece: Stored): Geometry {
  const extent = extentOf(piece)
  const axes = (): Float64Array[] => piece.arraysIn('Coordinates').map((axis) => axis.read())
  return { ...structuredShape(extent), grid: () => axesGrid(extent, axes()) }
}

function curvilinear(piece: Stored): Geometry {
  const extent = extentOf(piece)
  const shape = structuredShape(extent)
  const grid = (): ViewGrid =>
    structuredGrid(sizesOf(extent), pointsFrom(valuesIn(piece, 'Points'), shape.counts.point))
  return { ...shape, grid }
}

const GEOMETRIES = new Map<string, (piece: Stored) => Geometry>([
  ['UnstructuredGrid', unstructured],
  ['PolyData', polygonal],
  ['ImageData', image],
  ['RectilinearGrid', rectilinear],
  ['StructuredGrid', curvilinear],
])

export function isSerialType(type: string): boolean {
  return GEOMETRIES.has(type)
}

function pieceOf(file: XmlFile, stored: Stored, geometry: Geometry): Piece {
  const [point, cell] = [stored.arraysIn('PointData'), stored.arraysIn('CellData')]
  const isNumeric = ({ type }: VtkArray): boolean => isScalarType(type)
  return {
    ...geometry,
    grid: () => withinFile(file.source.path, geometry.grid),
    arrays: { point: point.filter(isNumeric), cell: cell.filter(isNumeric) },
    others: [...point, ...cell]
      .filter((array) => !isNumeric(array))
      .map(({ name, type }): DataEntry => ({ kind: 'other', name, type })),
  }
}

/** The pieces of a file of one of the serial types, at one of its own steps. */
export function xmlPieces(file: XmlFile, step: number): Piece[] {
  const type = file.root.attributes.type ?? ''
  const [dataset] = descendants(file.root, type)
  const geometryOf = GEOMETRIES.get(type)
  if (!dataset || !geometryOf) throw damaged(`The file holds no pieces of the type "${type}".`)
  return descendants(dataset, 'Piece').map((element) => {
    const stored: Stored = {
      attributes: { ...dataset.attributes, ...element.attributes },
      arraysIn: (section) =>
        descendants(element, section)
          .flatMap(({ children }) => children)
          .filter((array) => /^(Data)?Array$/.test(array.tag) && holdsAt(array, step))
          .map((array) => arrayOf(file, array)),
    }
    return pieceOf(file, stored, geometryOf(stored))
  })
}
