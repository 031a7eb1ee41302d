import type { Matrix, SparseMatrix } from '@subspan/linalg'

// What files hold. All of it is plain data.

/** `C`: the last index runs fastest. `F`: the first does. */
export type ArrayOrder = 'C' | 'F'

/** An array of any rank, with the shape and indices that its author saw. */
export interface DenseArray {
  readonly shape: readonly number[]
  readonly order: ArrayOrder
  readonly data: Float64Array
}

/** Columns of numbers, as a file holds them. */
export interface Table {
  /** One for each column; empty if the table has no header. */
  readonly names: readonly string[]
  readonly values: Matrix
  /** The columns of text, such as the names of runs. */
  readonly labels?: readonly { readonly name: string; readonly cells: readonly string[] }[]
}

/** The shapes that the cells of a mesh may have. */
export type MeshShape =
  | 'point'
  | 'line'
  | 'triangle'
  | 'quadrilateral'
  | 'tetrahedron'
  | 'hexahedron'
  | 'prism'
  | 'pyramid'

/** Cells of one type that belong to the same physical groups. */
export interface MeshBlock {
  readonly shape: MeshShape
  readonly dimension: number
  /** More than the shape has corners, in a cell of higher order. */
  readonly pointsPerCell: number
  /** The points of each cell in turn, counted from 0, in Gmsh's order: corners first. */
  readonly connectivity: Int32Array
  /** The file's own number for each cell. */
  readonly ids: Int32Array
  /** The physical groups of all these cells; often one, or none. */
  readonly tags: readonly number[]
}

/** An unstructured mesh, as a file holds it. */
export interface Mesh {
  /** x, y and z in one column for each point. Some points may belong to no cell. */
  readonly points: Matrix
  /** Each cell occurs once. Boundaries are the blocks of lower dimension. */
  readonly blocks: readonly MeshBlock[]
  /** The names of the physical groups. Each dimension numbers its own. */
  readonly tagNames: readonly {
    readonly dimension: number
    readonly tag: number
    readonly name: string
  }[]
}

/** The forms in which a file can be asked for. */
export interface FileContents {
  readonly array: DenseArray
  readonly matrix: Matrix
  readonly sparse: SparseMatrix
  readonly table: Table
  readonly mesh: Mesh
}

/** Cells of any kind, to draw fields on, numbered as in VTK's unstructured grid. */
export interface ViewGrid {
  /** x, y and z in one column for each point. */
  readonly points: Matrix
  readonly connectivity: Int32Array
  /** Where each cell ends in `connectivity`. */
  readonly offsets: Int32Array
  readonly types: Int32Array
  /** For each polyhedron: its number of faces, then each face's number of points and its points. */
  readonly faces?: Int32Array
  /** Where each cell ends in `faces`; -1 if it is no polyhedron. */
  readonly faceOffsets?: Int32Array
}
