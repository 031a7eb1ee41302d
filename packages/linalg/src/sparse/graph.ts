import { transposePattern } from './build'
import type { SparsePattern } from './matrix'

/** An undirected graph without loops: v is joined to `neighbours[start[v]]` up to `start[v + 1]`. */
export interface Graph {
  readonly start: Int32Array
  readonly neighbours: Int32Array
  /** How many unknowns each vertex stands for. */
  readonly weights: Int32Array
}

export interface UnknownGraph extends Graph {
  /** Vertex v stands for `members[memberStart[v]]` up to `memberStart[v + 1]`. */
  readonly memberStart: Int32Array
  readonly members: Int32Array
}

/** The rows of A + A^T + I, ascending. */
function symmetrize(pattern: SparsePattern): SparsePattern {
  const { rows, rowStart, columns } = pattern
  const mirror = transposePattern(pattern)
  const start = new Int32Array(rows + 1)
  const merged = new Int32Array(2 * columns.length + rows)
  let count = 0
  for (let i = 0; i < rows; i++) {
    let own = rowStart[i]
    let mirrored = mirror.rowStart[i]
    let diagonal = i
    for (;;) {
      const a = own < rowStart[i + 1] ? columns[own] : rows
      const b = mirrored < mirror.rowStart[i + 1] ? mirror.columns[mirrored] : rows
      const next = Math.min(a, b, diagonal)
      if (next === rows) break
      merged[count++] = next
      if (a === next) own++
      if (b === next) mirrored++
      if (diagonal === next) diagonal = rows
    }
    start[i + 1] = count
  }
  return { rows, cols: rows, rowStart: start, columns: merged }
}

function sameRows({ rowStart, columns }: SparsePattern, i: number, j: number): boolean {
  const length = rowStart[i + 1] - rowStart[i]
  if (rowStart[j + 1] - rowStart[j] !== length) return false
  for (let k = 0; k < length; k++) {
    if (columns[rowStart[i] + k] !== columns[rowStart[j] + k]) return false
  }
  return true
}

/**
 * The graph of A + A^T, in which unknowns with identical rows, such as those of one cell, are one
 * vertex (Ashcraft, "Compressed graphs and the minimum degree algorithm", 1995).
 */
export function unknownGraph(pattern: SparsePattern): UnknownGraph {
  const symmetric = symmetrize(pattern)
  const { rows, rowStart, columns } = symmetric
  const vertexOf = new Int32Array(rows).fill(-1)
  const members = new Int32Array(rows)
  const memberStart = new Int32Array(rows + 1)
  let vertices = 0
  let placed = 0
  for (let i = 0; i < rows; i++) {
    if (vertexOf[i] >= 0) continue
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k]
      if (vertexOf[j] >= 0 || !sameRows(symmetric, i, j)) continue
      vertexOf[j] = vertices
      members[placed++] = j
    }
    memberStart[++vertices] = placed
  }

  const start = new Int32Array(vertices + 1)
  const neighbours = new Int32Array(rowStart[rows])
  const weights = new Int32Array(vertices)
  let count = 0
  for (let v = 0; v < vertices; v++) {
    const i = members[memberStart[v]]
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const w = vertexOf[columns[k]]
      if (w !== v && members[memberStart[w]] === columns[k]) neighbours[count++] = w
    }
    start[v + 1] = count
    weights[v] = memberStart[v + 1] - memberStart[v]
  }
  return { start, neighbours, weights, memberStart, members }
}
