import type { SparseMatrix } from '@subspan/linalg'
import type { ArrayOrder, Mesh, Table, ViewGrid } from './contents'

/** A file or folder. It holds nothing open, so there is nothing to close. */
export interface DataSource {
  readonly path: string
  /** In bytes; 0 for a folder. */
  readonly size: number
  /** A copy of these bytes; fewer where the file ends first. */
  read(offset: number, length: number): Uint8Array
  /** The names in a folder; undefined for a file. */
  list(): readonly string[] | undefined
  /** What lies at a path relative to this folder, or to the folder of this file. */
  find(path: string): DataSource | undefined
}

interface Described {
  readonly name: string
  /** How it is stored or what it is, for people: "float32", "struct". */
  readonly type: string
  /** What the reader assumed about it. The user is told once it is chosen. */
  readonly note?: string
}

/** Marks an array as a field on the file's grid: a time's values are adjacent, and so are a place's. */
export interface FieldLayout {
  readonly location: 'cell' | 'point'
  readonly components: number
  /** In the order in which they are stored, such as `xx`, `xy`, ... Without it a vector's are x, y and z. */
  readonly componentNames?: readonly string[]
  /** The patch or block that it lies on, if not the whole domain. Its entry is named `PART:FIELD`. */
  readonly part?: string
  /** Absent if the file holds one state and gives no time. */
  readonly times?: readonly number[]
  /** Set if the file gives no times, and `times` only count its states. */
  readonly isCounted?: boolean
  /** What its places are called, if they have no coordinates to be matched by: the headings of a table. */
  readonly placeNames?: readonly string[]
}

/** A dense array within a file. */
export interface ArrayEntry extends Described {
  readonly kind: 'array'
  readonly shape: readonly number[]
  readonly order: ArrayOrder
  readonly field?: FieldLayout
  read(): Float64Array
  /** Fills `out` with the elements of `read()` from `start` on, without reading the others. */
  readRange?(start: number, out: Float64Array): void
}

export interface SparseEntry extends Described {
  readonly kind: 'sparse'
  readonly shape: readonly number[]
  read(): SparseMatrix
}

export interface TableEntry extends Described {
  readonly kind: 'table'
  readonly shape: readonly number[]
  read(): Table
  /**
   * The same numbers as named fields, with the coordinates as their grid and the times as theirs.
   * Undefined for a table of numbers that says nothing of what they are.
   *
   * @param named - The user asks for columns by name, so every heading is to be a field.
   * @param along - What the user says that the snapshots are.
   */
  asFields?(named: boolean, along?: 'rows' | 'columns' | 'files'): DataFile | undefined
}

export interface MeshEntry extends Described {
  readonly kind: 'mesh'
  read(): Mesh
}

/** Text, a structure, an object: listed, but not read. */
export interface OtherEntry extends Described {
  readonly kind: 'other'
}

/** One named thing within a file. */
export type DataEntry = ArrayEntry | SparseEntry | TableEntry | MeshEntry | OtherEntry

/** One of a file's grids. */
export interface GridChoice {
  /** As in `FieldLayout`. @defaultValue the whole domain */
  readonly part?: string
  /** One of the times of its fields, since a mesh may move. @defaultValue the first */
  readonly time?: number
}

/** What a format finds in a file. Values come unpacked, and missing ones as NaN. */
export interface DataFile {
  readonly entries: readonly DataEntry[]
  /** Where its fields lie. */
  grid?(choice?: GridChoice): ViewGrid
  /** Grids with the same key are equal, whatever their file. It spares reading them to compare them. */
  gridKey?(choice?: GridChoice): string | undefined
  /** The volume of each cell of the grid; on a patch, the area of each face. */
  cellVolumes?(choice?: GridChoice): Float64Array
  /** Of a solver's case. */
  readonly solver?: {
    /** False if it holds nothing but the initial conditions. */
    readonly hasRun: boolean
    /** Whether its times only count iterations. */
    readonly steady: boolean
  }
}

/** A reader of one file format. It throws `InputError` for a damaged file. */
export interface Format {
  /** Tried only after the others, since it would take nearly any file. */
  readonly lastResort?: boolean
  /** Judges by content. `head` is the first few kilobytes. */
  recognizes(source: DataSource, head: Uint8Array): boolean
  /** Lists what the file holds; the numbers are read on request. */
  open(source: DataSource): Promise<DataFile>
}
