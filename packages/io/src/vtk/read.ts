import { type DataEntry, type DataFile, type DataSource, InputError } from '@subspan/core'
import { isScalarType } from '../bytes/scalars'
import { fieldEntry } from '../field-entry'
import { damaged, elementCount } from '../limits'
import { concatenate, joinedGrid, linkedFile, type Piece, piecesOf, readTags } from './pieces'
import { descendants, type XmlElement } from './xml'

const SECTIONS = { point: 'PointData', cell: 'CellData' } as const
type Location = keyof typeof SECTIONS

function arraysOf({ element }: Piece, location: Location): XmlElement[] {
  return descendants(element, SECTIONS[location], 'DataArray')
}

function readField(pieces: readonly Piece[], location: Location, name: string): Float64Array {
  // A process that owns no cells writes a piece without arrays.
  const filled = pieces.filter(({ counts }) => counts[location] > 0)
  return concatenate(
    filled.map((piece) => {
      const array = arraysOf(piece, location).find(
        ({ attributes }) => (attributes.Name ?? '') === name,
      )
      if (array) return piece.read(array)
      throw new InputError(`"${name}" is missing from some of the files or pieces.`)
    }),
  )
}

/** The fields of the first state; `stateAt` gives the pieces of any. */
function describe(stateAt: (step: number) => Piece[], times?: readonly number[]): DataFile {
  const first = stateAt(0)
  const total = (location: Location): number =>
    elementCount([first.reduce((sum, { counts }) => sum + counts[location], 0)])
  const fields = (['point', 'cell'] as const).flatMap((location) => {
    const piece = first.find(({ counts }) => counts[location] > 0)
    return (piece ? arraysOf(piece, location) : []).map(({ attributes }): DataEntry => {
      const { Name: name = '', NumberOfComponents: width } = attributes
      const type = attributes.type?.toLowerCase() ?? ''
      if (!isScalarType(type)) return { kind: 'other', name, type }
      const components = Math.max(1, elementCount([Number(width ?? 1)]))
      return fieldEntry(
        { name, type, location, components, count: total(location), times },
        (step) => readField(step === 0 ? first : stateAt(step), location, name),
      )
    })
  })
  const grid: DataEntry = {
    kind: 'other',
    name: '(grid)',
    type: `${total('point')} points, ${total('cell')} cells`,
  }
  return { entries: [...fields, grid], grid: () => joinedGrid(first) }
}

/** The files of a `.pvd` collection by rising time. Those that share a time are parts of one state. */
function filesByTime(source: DataSource, root: XmlElement): [number, DataSource[]][] {
  const steps = new Map<number, DataSource[]>()
  for (const { attributes } of descendants(root, 'Collection', 'DataSet')) {
    const time = Number(attributes.timestep ?? 0)
    if (!Number.isFinite(time)) throw damaged(`"${attributes.timestep}" is not a time.`)
    const parts = steps.get(time) ?? []
    const file = linkedFile(source, attributes.file)
    // A restarted run may list a file again.
    if (!parts.some(({ path }) => path === file.path)) steps.set(time, [...parts, file])
  }
  if (steps.size === 0) throw new InputError('The collection lists no files.')
  return [...steps].sort(([a], [b]) => a - b)
}

export function openVtk(source: DataSource): DataFile {
  const root = readTags(source)
  if (root.attributes.type !== 'Collection') return describe(() => piecesOf(source, root))
  const steps = filesByTime(source, root)
  return describe(
    (step) => steps[step][1].flatMap((file) => piecesOf(file)),
    steps.map(([time]) => time),
  )
}
