import type { DataEntry, FieldLayout, ViewGrid } from '@subspan/core'
import type { Block, BlockField } from '../grid/blocks'
import { VTK_TENSOR_ORDER } from '../grid/cell-types'
import { blank, type FlaggedBlock, withoutGhosts } from '../grid/ghosts'
import { damaged } from '../limits'
import { assembleExtents, type Extent } from './extents'

// VTK's model of data, which its XML and legacy formats share.

type Location = FieldLayout['location']

/** An array of numbers in a file. Nothing is read to make it. */
export interface VtkArray {
  readonly name: string
  readonly type: string
  readonly components: number
  readonly componentNames?: readonly (string | undefined)[]
  read(): Float64Array
}

/** A piece of a dataset as it is stored: with its ghosts, and its arrays of bookkeeping. */
export interface Piece {
  readonly counts: Block['counts']
  readonly arrays: Readonly<Record<Location, readonly VtkArray[]>>
  /** The arrays that are listed but not read, such as those of strings. */
  readonly others: readonly DataEntry[]
  /** Of structured data. */
  readonly extent?: Extent
  readonly gridKey?: string
  grid(): ViewGrid
  /** The highest among its cells. */
  dimension(): number
}

export interface VtkBlock extends Block, Pick<Piece, 'others' | 'dimension'> {}

/** What a file holds, with the files that it lists. */
export interface Dataset {
  /** Rising; one for each step. */
  readonly times?: readonly number[]
  /** It lists files by time, so its fields have an axis of time even if there is only one. */
  readonly isSeries?: boolean
  blocksAt(step: number): readonly VtkBlock[]
}

/** The bits of `vtkGhostType`: duplicates and refined cells are ghosts. */
const GHOST = { point: 1, cell: 1 | 8 }
const HIDDEN = { point: 2, cell: 32 }
/** The numbers that foamToVTK adds. */
const FOAM_IDS = /^(cell|point|patch|proc)ID$/
const TIME_NAMES = [/^TimeValue$/, /^time$/i]

function isBookkeeping({ name, type }: VtkArray): boolean {
  return /^vtk[A-Z]/.test(name) || (FOAM_IDS.test(name) && type.includes('int'))
}

/** `xy` for XY, `sigma_xy` or S12. */
function tensorComponent(name: string): string | undefined {
  const axes = /([xyz]{2}|[123]{2})$/.exec(name.toLowerCase())?.[0]
  return axes?.replace(/\d/g, (axis) => 'xyz'[Number(axis) - 1])
}

function componentNamesOf({
  components,
  componentNames = [],
}: VtkArray): readonly string[] | undefined {
  const usual = VTK_TENSOR_ORDER[components]
  const given = componentNames.filter((name): name is string => Boolean(name))
  if (components === 1 || new Set(given).size !== components) return usual
  if (!usual) return given.map((name) => (/^[XYZ]$/.test(name) ? name.toLowerCase() : name))
  const axes = given.map((name) => {
    const pair = tensorComponent(name) ?? ''
    return components === 6 ? [...pair].sort().join('') : pair
  })
  return usual.every((pair) => axes.includes(pair)) ? axes : given
}

export function readArray(array: VtkArray, count: number): Float64Array {
  const values = array.read()
  const size = count * array.components
  if (values.length === size) return values
  throw damaged(`"${array.name}" has ${values.length} values, not ${size}.`)
}

function flagsOf(
  piece: Piece,
  location: Location,
  name: string,
  holds: (value: number) => boolean,
): Uint8Array | undefined {
  const array = piece.arrays[location].find((other) => other.name === name)
  if (array?.components !== 1) return undefined
  const values = readArray(array, piece.counts[location])
  return new Uint8Array(values.length).map((_, k) => Number(holds(values[k])))
}

function ghostsOf(piece: Piece, location: Location): Uint8Array | undefined {
  return (
    flagsOf(piece, location, 'vtkGhostType', (bits) => (bits & GHOST[location]) !== 0) ??
    flagsOf(piece, location, 'vtkGhostLevels', (level) => level > 0)
  )
}

function fieldOf(piece: Piece, location: Location, array: VtkArray): BlockField {
  const { name, type, components } = array
  function read(): Float64Array {
    const values = readArray(array, piece.counts[location])
    const hidden = flagsOf(piece, location, 'vtkGhostType', (bits) => (bits & HIDDEN[location]) > 0)
    const invalid = flagsOf(piece, location, 'vtkValidPointMask', (valid) => valid === 0)
    return blank(blank(values, components, hidden), components, invalid)
  }
  return { name, type, location, components, componentNames: componentNamesOf(array), read }
}

function blockOf(piece: Piece): FlaggedBlock {
  const { counts, arrays, grid, gridKey } = piece
  const fields = (['point', 'cell'] as const).flatMap((location) =>
    arrays[location]
      .filter((array) => !isBookkeeping(array))
      .map((array) => fieldOf(piece, location, array)),
  )
  return { counts, fields, grid, gridKey, ghosts: (location) => ghostsOf(piece, location) }
}

/** The pieces of one dataset: put together if they are structured, and without their ghosts. */
export function blocksOfPieces(stored: readonly Piece[]): VtkBlock[] {
  const pieces = assembleExtents(stored, ghostsOf, readArray)
  const others = pieces.flatMap((piece) => [
    ...piece.others,
    ...[...piece.arrays.point, ...piece.arrays.cell]
      .filter(isBookkeeping)
      .map(({ name }): DataEntry => ({ kind: 'other', name, type: 'bookkeeping' })),
  ])
  const dimension = (): number => pieces.reduce((most, one) => Math.max(most, one.dimension()), -1)
  return withoutGhosts(pieces.map(blockOf)).map((block) => ({ ...block, others, dimension }))
}

/** The shortest decimal that a float32 stands for: 0.05, not 0.05000000074505806. */
function shortestDecimal(single: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const decimal = Number(single.toPrecision(digits))
    if (Math.fround(decimal) === single) return decimal
  }
  return single
}

/** The time among a dataset's field data, as a list of one. */
export function timesIn(fieldData: readonly VtkArray[]): number[] | undefined {
  const [array] = TIME_NAMES.flatMap((pattern) =>
    fieldData.filter(({ name }) => pattern.test(name)),
  )
  const values = array?.read()
  if (values?.length !== 1 || !Number.isFinite(values[0])) return undefined
  return [array.type === 'float32' ? shortestDecimal(values[0]) : values[0]]
}
