import { type DataEntry, type DataSource, type ViewGrid, withinFile } from '@subspan/core'
import { parseNumber } from '../bytes/number'
import { plainBytes } from '../bytes/plain'
import { decodeScalars, isScalarType } from '../bytes/scalars'
import { readAll, readExactly } from '../bytes/source'
import { readNumbers } from '../bytes/words'
import { type Cells, checkedGrid } from '../grid/cell-lists'
import { structuredGrid } from '../grid/structured'
import { damaged } from '../limits'
import {
  dimensionOfPolyData,
  dimensionOfTypes,
  POLY_ORDER,
  type PointLists,
  type PolyList,
  pointsFrom,
  polyCells,
  typedCells,
  withoutLengths,
} from './cells'
import { blocksOfPieces, type Dataset, type Piece, timesIn, type VtkArray } from './dataset'
import { axesGrid, imageGeometry, sizesOf, structuredShape, UNIT_FRAME } from './extents'
import type { StoredArray } from './legacy-arrays'
import { type Outline, readOutline, type StoredCells } from './legacy-outline'

interface LegacyFile extends Outline {
  readonly source: DataSource
}

type Geometry = Omit<Piece, 'arrays' | 'others'>

const POLY_KEYWORDS: Record<PolyList, string> = {
  Verts: 'VERTICES',
  Lines: 'LINES',
  Polys: 'POLYGONS',
  Strips: 'TRIANGLE_STRIPS',
}

function valuesOf({ source, isBinary }: LegacyFile, array?: StoredArray): Float64Array {
  if (!array) return new Float64Array()
  const { name, type, start, end } = array
  return withinFile(source.path, () => {
    if (!isScalarType(type)) throw damaged(`"${name}" holds no numbers.`)
    const bytes = readExactly(plainBytes(source), start, end - start)
    return isBinary ? decodeScalars(bytes, { type, little: false }) : readNumbers(bytes)
  })
}

function geometryValues(file: LegacyFile, keyword: string): Float64Array {
  return valuesOf(file, file.geometry.get(keyword))
}

function cellsIn(file: LegacyFile, cells?: StoredCells): PointLists {
  const connectivity = valuesOf(file, cells?.connectivity)
  if (!cells?.offsets) return withoutLengths(connectivity)
  return { connectivity, ends: valuesOf(file, cells.offsets).subarray(1) }
}

function explicit(file: LegacyFile, cell: number, cells: () => Cells): Omit<Geometry, 'dimension'> {
  const counts = { point: file.geometry.get('POINTS')?.tuples ?? 0, cell }
  function grid(): ViewGrid {
    const points = pointsFrom(geometryValues(file, 'POINTS'), counts.point)
    return checkedGrid({ points, ...cells() }, counts)
  }
  return { counts, grid }
}

function unstructured(file: LegacyFile): Geometry {
  const stored = file.cells.get('CELLS')
  const types = (): Float64Array => geometryValues(file, 'CELL_TYPES')
  return {
    ...explicit(file, stored?.count ?? 0, () => typedCells(cellsIn(file, stored), types())),
    dimension: () => dimensionOfTypes(types()),
  }
}

function polygonal(file: LegacyFile): Geometry {
  const stored = (list: PolyList): StoredCells | undefined => file.cells.get(POLY_KEYWORDS[list])
  const count = (list: PolyList): number => stored(list)?.count ?? 0
  const total = POLY_ORDER.reduce((sum, list) => sum + count(list), 0)
  return {
    ...explicit(file, total, () => polyCells((list) => cellsIn(file, stored(list)))),
    dimension: () => dimensionOfPolyData(count),
  }
}

function structured(file: LegacyFile): Geometry {
  const { settings, kind } = file
  const extent =
    settings.get('EXTENT') ?? settings.get('DIMENSIONS')?.flatMap((size) => [0, size - 1]) ?? []
  const shape = structuredShape(extent)
  if (kind === 'STRUCTURED_POINTS') {
    const frame = {
      origin: settings.get('ORIGIN') ?? UNIT_FRAME.origin,
      spacing: settings.get('SPACING') ?? settings.get('ASPECT_RATIO') ?? UNIT_FRAME.spacing,
      direction: settings.get('DIRECTION') ?? UNIT_FRAME.direction,
    }
    return { ...shape, ...imageGeometry(extent, frame, () => checkAnnounced(file, shape)) }
  }
  function grid(): ViewGrid {
    if (kind === 'RECTILINEAR_GRID') {
      const axes = [...'XYZ'].map((axis) => geometryValues(file, `${axis}_COORDINATES`))
      return axesGrid(extent, axes)
    }
    const points = pointsFrom(geometryValues(file, 'POINTS'), shape.counts.point)
    return structuredGrid(sizesOf(extent), points)
  }
  return { ...shape, grid }
}

function checkAnnounced({ announced }: Outline, { counts }: Pick<Piece, 'counts'>): void {
  for (const location of ['point', 'cell'] as const) {
    const count = announced[location] ?? counts[location]
    if (count !== counts[location])
      throw damaged(
        `There is data for ${count} ${location}s, and the grid has ${counts[location]}.`,
      )
  }
}

function numeric(file: LegacyFile, arrays: readonly StoredArray[]): VtkArray[] {
  return arrays
    .filter(({ type, components }) => isScalarType(type) && components > 0)
    .map((array) => ({ ...array, read: () => valuesOf(file, array) }))
}

function pieceOf(file: LegacyFile): Piece {
  const { kind, data, source } = file
  const geometryOf = { UNSTRUCTURED_GRID: unstructured, POLYDATA: polygonal }[kind] ?? structured
  const geometry = geometryOf(file)
  const blanking = file.geometry.get('BLANKING')
  const mask = blanking ? [{ ...blanking, name: 'vtkValidPointMask' }] : []
  return {
    ...geometry,
    grid: () => withinFile(source.path, geometry.grid),
    arrays: { point: numeric(file, [...data.point, ...mask]), cell: numeric(file, data.cell) },
    others: [...data.point, ...data.cell]
      .filter(({ type }) => !isScalarType(type))
      .map(({ name, type }): DataEntry => ({ kind: 'other', name, type })),
  }
}

/** As in foamToVTK's `time='0.05'`. */
function timesInTitle(title: string): number[] | undefined {
  const time = parseNumber(/\btime\s*=\s*['"]?([^\s'",;]+)/i.exec(title)?.[1] ?? '')
  return time !== undefined && Number.isFinite(time) ? [time] : undefined
}

export function legacyDataset(source: DataSource): Dataset {
  const file = { ...readOutline(readAll(plainBytes(source))), source }
  return {
    times: timesIn(numeric(file, file.data.dataset)) ?? timesInTitle(file.title),
    blocksAt: () => withinFile(source.path, () => blocksOfPieces([pieceOf(file)])),
  }
}
