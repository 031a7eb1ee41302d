import { type FieldLayout, InputError } from '@subspan/core'
import { Scanner } from '../bytes/scanner'
import { elementCount } from '../limits'
import { type ArrayHeader, decodeName, passArray, type StoredArray } from './legacy-arrays'

// "VTK File Formats", "Simple Legacy Formats", versions 2 to 5.1.

type Location = FieldLayout['location']

/** A list of cells: each after its length or, from version 5 on, with offsets. */
export interface StoredCells {
  readonly count: number
  readonly connectivity: StoredArray
  readonly offsets?: StoredArray
}

/** Where everything lies in a legacy file. It holds none of the values. */
export interface Outline {
  readonly title: string
  readonly isBinary: boolean
  readonly kind: string
  /** By keyword, such as `ORIGIN`. */
  readonly settings: Map<string, number[]>
  /** By keyword, such as `POINTS`, with the number of tuples. */
  readonly geometry: Map<string, StoredArray & { readonly tuples: number }>
  readonly cells: Map<string, StoredCells>
  readonly data: Record<Location | 'dataset', StoredArray[]>
  readonly announced: Partial<Record<Location, number>>
}

const SETTINGS = new Map(
  Object.entries({
    DIMENSIONS: 3,
    EXTENT: 6,
    ORIGIN: 3,
    SPACING: 3,
    ASPECT_RATIO: 3,
    DIRECTION: 9,
  }),
)
const GEOMETRY = /^(POINTS|[XYZ]_COORDINATES|CELL_TYPES|BLANKING)$/
const CELL_LISTS = /^(CELLS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS)$/
const KINDS = /^(STRUCTURED_POINTS|(STRUCTURED|RECTILINEAR|UNSTRUCTURED)_GRID|POLYDATA)$/
/** Attributes with a name and a type, by their number of components. */
const FIELDS = new Map(Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6 }))
const IDS = /^(GLOBAL_IDS|PEDIGREE_IDS|EDGE_FLAGS|PROCESS_IDS)$/

class OutlineReader {
  private section: Location | 'dataset' = 'dataset'

  constructor(
    private readonly text: Scanner,
    private readonly outline: Outline,
  ) {}

  read(): Outline {
    for (let word = this.text.word(); word; word = this.text.word()) {
      const keyword = word.toUpperCase()
      const isKnown =
        this.readStructure(keyword) || (this.section !== 'dataset' && this.readAttribute(keyword))
      if (!isKnown) throw this.text.unexpected(word, 'a keyword of legacy VTK')
    }
    return this.outline
  }

  private count(): number {
    return elementCount([this.text.number()])
  }

  private pass(header: ArrayHeader): StoredArray {
    return passArray(this.text, this.outline.isBinary, header)
  }

  private list(name: string, tuples: number, type: string, components = 1): StoredArray {
    return this.pass({ name, tuples, type, components })
  }

  private readStructure(keyword: string): boolean {
    const { text, outline } = this
    const length = SETTINGS.get(keyword)
    if (length) {
      outline.settings.set(
        keyword,
        Array.from({ length }, () => text.number()),
      )
    } else if (GEOMETRY.test(keyword)) {
      const tuples = this.count()
      const type = keyword === 'CELL_TYPES' ? 'int' : text.word()
      const array = this.list(keyword, tuples, type, keyword === 'POINTS' ? 3 : 1)
      outline.geometry.set(keyword, { ...array, tuples })
    } else if (CELL_LISTS.test(keyword)) outline.cells.set(keyword, this.readCells(keyword))
    else if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      this.section = keyword === 'POINT_DATA' ? 'point' : 'cell'
      outline.announced[this.section] = this.count()
    } else if (keyword === 'FIELD') this.readField()
    else return false
    return true
  }

  private readCells(name: string): StoredCells {
    const { text } = this
    const [count, size] = [this.count(), this.count()]
    if (text.peek().toUpperCase() !== 'OFFSETS')
      return { count, connectivity: this.list(name, size, 'int') }
    const offsets = this.list(text.word(), count, text.word())
    const connectivity = this.list(text.word(), size, text.word())
    return { count: Math.max(0, count - 1), offsets, connectivity }
  }

  private readField(): void {
    const { text } = this
    text.word()
    for (let left = text.claim(text.number()); left > 0; left--) {
      const name = decodeName(text.word())
      if (name === 'NULL_ARRAY') continue
      const header = { name, components: this.count(), tuples: this.count(), type: text.word() }
      this.outline.data[this.section].push(this.pass(header))
    }
  }

  /** After the name and type come, if they are given, the components and the table's name. */
  private scalarComponents(): number {
    const { text } = this
    const { position } = text
    const isCounted = /^\d/.test(text.line())
    text.position = position
    const components = isCounted ? this.count() : 1
    if (text.peek().toUpperCase() === 'LOOKUP_TABLE') {
      text.word()
      text.word()
    }
    return components
  }

  private readAttribute(keyword: string): boolean {
    const { text, outline, section } = this
    const tuples = outline.announced[section as Location] ?? 0
    const name = decodeName(text.word())
    const colour = outline.isBinary ? 'unsigned_char' : 'float'
    const keep = (array: StoredArray, type = array.type): boolean =>
      outline.data[section].push({ ...array, type }) > 0

    if (keyword === 'SCALARS')
      return keep(this.list(name, tuples, text.word(), this.scalarComponents()))
    if (FIELDS.has(keyword)) return keep(this.list(name, tuples, text.word(), FIELDS.get(keyword)))
    if (IDS.test(keyword)) return keep(this.list(name, tuples, text.word()), 'bookkeeping')
    if (keyword === 'COLOR_SCALARS')
      return keep(this.list(name, tuples, colour, this.count()), 'colours')
    if (keyword === 'TEXTURE_COORDINATES')
      return keep(this.pass({ name, tuples, components: this.count(), type: text.word() }))
    if (keyword === 'LOOKUP_TABLE') this.list(name, this.count(), colour, 4)
    return keyword === 'LOOKUP_TABLE'
  }
}

export function readOutline(bytes: Uint8Array): Outline {
  const text = new Scanner(bytes)
  text.skipSpace()
  text.skipLine()
  // Some writers leave the title out.
  const start = text.position
  const title = text.line()
  if (!/^(ASCII|BINARY)$/i.test(text.peek())) text.position = start
  const encoding = text.word()
  if (!/^(ASCII|BINARY)$/i.test(encoding)) throw text.unexpected(encoding, 'ASCII or BINARY')
  const first = text.word().toUpperCase()
  if (first !== 'DATASET' && first !== 'FIELD') throw text.unexpected(first, '"DATASET"')
  const kind = first === 'FIELD' ? first : text.word().toUpperCase()
  if (!KINDS.test(kind)) {
    throw new InputError(`This legacy VTK file holds "${kind}", which is not read.`, {
      fix: 'Save it from ParaView as .vtu or .vtm, or a table as .csv.',
    })
  }
  return new OutlineReader(text, {
    title,
    isBinary: encoding.toUpperCase() === 'BINARY',
    kind,
    settings: new Map(),
    geometry: new Map(),
    cells: new Map(),
    data: { dataset: [], point: [], cell: [] },
    announced: {},
  }).read()
}
