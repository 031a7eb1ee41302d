import { type Backend, fromColumns, norm, scale } from '@subspan/linalg'
import { childrenOf, type SplittingTree, unknownsOf } from './tree'

// Algorithm and equation numbers are those of Carlberg, "Adaptive h-refinement for reduced-order models".

/** A basis vector of unit length, and the nodes that it can be cut along; none at a leaf. */
export interface Piece {
  readonly vector: Float64Array
  readonly children: readonly number[]
}

export interface SplitOptions {
  readonly refiner: 'children' | 'groups'
  readonly groupShare: number
  readonly rankTolerance: number
}

/** The part of a piece on some of its children, with its length before scaling. */
export function restrictPiece(
  tree: SplittingTree,
  piece: Piece,
  group: readonly number[],
): Piece & { readonly length: number } {
  const vector = new Float64Array(piece.vector.length)
  for (const node of group) {
    for (const i of unknownsOf(tree, node)) vector[i] = piece.vector[i]
  }
  const length = norm(vector)
  if (length > 0) scale(vector, 1 / length)
  return { vector, length, children: group.length === 1 ? childrenOf(tree, group[0]) : group }
}

/** Algorithm 5: the children by falling indicator, in groups that each reach `share` of the sum. */
function groupChildren(
  children: readonly number[],
  indicators: readonly number[],
  share: number,
): number[][] {
  const goal = share * indicators.reduce((sum, value) => sum + value, 0)
  const groups: number[][] = []
  let collected = Number.POSITIVE_INFINITY
  for (const j of [...children.keys()].sort((a, b) => indicators[b] - indicators[a])) {
    if (collected >= goal) {
      groups.push([])
      collected = 0
    }
    groups[groups.length - 1].push(children[j])
    collected += indicators[j]
  }
  return groups.length > 1 ? groups : children.map((child) => [child])
}

/** Keeps the vectors themselves, since the factor Q would mix their supports. */
function independent(linalg: Backend, pieces: readonly Piece[], tolerance: number): Piece[] {
  const { r, pivots } = linalg.pivotedQr(fromColumns(pieces.map(({ vector }) => vector)))
  const pivot = (k: number): number => Math.abs(r.data[k * (r.rows + 1)])
  const kept = pivots.filter((_, k) => k < r.rows && pivot(k) > tolerance * pivot(0))
  return Array.from(kept.sort(), (j) => pieces[j])
}

/**
 * Cuts the pieces whose dual-weighted residual is at least the mean (Algorithms 2, 4 and 5).
 * Undefined if only leaves are left.
 *
 * @param dual - The reduced adjoint solution, one entry for each piece.
 */
export function refine(
  linalg: Backend,
  tree: SplittingTree,
  pieces: readonly Piece[],
  dual: Float64Array,
  residual: Float64Array,
  { refiner, groupShare, rankTolerance }: SplitOptions,
): Piece[] | undefined {
  if (pieces.every(({ children }) => children.length === 0)) return undefined
  // eta_ij = |y_i (child j of v_i) . r|, eq. (36)
  const indicators = pieces.map(({ vector, children }, i) =>
    children.map((node) => {
      let overlap = 0
      for (const k of unknownsOf(tree, node)) overlap += vector[k] * residual[k]
      return Math.abs(dual[i] * overlap)
    }),
  )
  const sums = indicators.map((values) => values.reduce((sum, value) => sum + value, 0))
  const mean = Math.min(
    sums.reduce((sum, value) => sum + value, 0) / sums.length,
    Math.max(...sums),
  )
  const refined = pieces.flatMap((piece, i) => {
    if (piece.children.length === 0 || sums[i] < mean) return [piece]
    const groups =
      refiner === 'groups'
        ? groupChildren(piece.children, indicators[i], groupShare)
        : piece.children.map((child) => [child])
    return groups
      .map((group) => restrictPiece(tree, piece, group))
      .filter(({ length }) => length > 0)
  })
  return independent(linalg, refined, rankTolerance)
}
