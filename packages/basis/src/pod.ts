import { type InnerProduct, InputError } from '@subspan/core'
import {
  type Backend,
  column,
  columnRange,
  copyMatrix,
  firstNonFinite,
  type Matrix,
  scale,
  scaleRows,
} from '@subspan/linalg'
import { orthonormalize } from './inner-product'

export interface Truncation {
  /** Keep at most this many modes. */
  readonly modes?: number
  /** Keep the fewest modes whose squared singular values reach this share of the sum. */
  readonly energy?: number
}

export interface PodOptions extends Truncation {
  readonly innerProduct?: InnerProduct
  /** Singular values below this share of the largest are rounding noise. @defaultValue 1e-13 */
  readonly cutoff?: number
  /** Also form the modes up to this count, as `extendedModes`. */
  readonly extendTo?: number
}

export interface Pod {
  /** Orthonormal in the inner product. */
  readonly modes: Matrix
  /** `modes`, then those that follow up to `extendTo` or the rank. The two share memory. */
  readonly extendedModes: Matrix
  /** All of them, kept or not. */
  readonly singularValues: Float64Array
  /** How many lie above the cutoff. */
  readonly rank: number
  readonly warnings: readonly string[]
}

/** How many of the first `rank` modes a truncation keeps. */
export function truncatedCount(
  singularValues: Float64Array,
  rank: number,
  { modes = rank, energy = 1 }: Truncation,
): number {
  const squares = singularValues.map((value) => (value / singularValues[0]) ** 2)
  const allowedLoss = (1 - energy) * squares.reduce((sum, square) => sum + square, 0)
  let count = squares.length
  for (let loss = 0; count > 1 && loss + squares[count - 1] <= allowedLoss; count--)
    loss += squares[count - 1]
  return Math.min(count, modes, rank)
}

/**
 * Proper orthogonal decomposition of snapshots, one to a column.
 *
 * It decomposes the snapshots themselves, never their Gram matrix, so singular values are accurate
 * to rounding in the largest. Each mode's largest entry is positive.
 */
export function pod(linalg: Backend, snapshots: Matrix, options: PodOptions = {}): Pod {
  const { innerProduct, cutoff = 1e-13, extendTo = 0 } = options
  requireUsable(snapshots)
  let rank = 0
  const keep = (values: Float64Array): number => {
    if (values[0] === 0) throw new InputError('The snapshots are all zero, so they have no modes.')
    rank = values.filter((value) => value > cutoff * values[0]).length
    return Math.max(truncatedCount(values, rank, options), Math.min(extendTo, rank))
  }
  const { modes, singularValues } = decompose(linalg, snapshots, innerProduct, keep)
  for (let j = 0; j < modes.cols; j++) makeLargestEntryPositive(column(modes, j))
  const warnings =
    options.modes !== undefined && options.modes > rank
      ? [
          `The snapshots have rank ${rank}, so they give ${rank} of the ${options.modes} modes asked for.`,
        ]
      : []
  const kept = columnRange(modes, 0, truncatedCount(singularValues, rank, options))
  return { modes: kept, extendedModes: modes, singularValues, rank, warnings }
}

function decompose(
  linalg: Backend,
  snapshots: Matrix,
  innerProduct: InnerProduct | undefined,
  keep: (values: Float64Array) => number,
): Pick<Pod, 'modes' | 'singularValues'> {
  if (!innerProduct) {
    const { u, singularValues } = linalg.svd(snapshots, { keep })
    return { modes: u, singularValues }
  }
  if (innerProduct instanceof Float64Array) {
    const roots = innerProduct.map(Math.sqrt)
    const { u, singularValues } = linalg.svd(scaleRows(copyMatrix(snapshots), roots), { keep })
    return {
      modes: scaleRows(
        u,
        roots.map((root) => 1 / root),
      ),
      singularValues,
    }
  }
  // Euclidean QR first: its Q has full rank even where the snapshots do not.
  const euclidean = linalg.qr(snapshots)
  const weighted = orthonormalize(euclidean.q, innerProduct)
  const { u, singularValues } = linalg.svd(linalg.multiply(weighted.r, euclidean.r), { keep })
  return { modes: linalg.multiply(weighted.q, u), singularValues }
}

function requireUsable({ rows, cols, data }: Matrix): void {
  if (rows === 0 || cols === 0) throw new InputError('There are no snapshots to decompose.')
  const entry = firstNonFinite(data)
  if (entry < 0) return
  throw new InputError(
    `Snapshot ${Math.floor(entry / rows)} holds ${data[entry]} at entry ${entry % rows}, counting from 0.`,
    {
      fix: 'Remove or repair that snapshot.',
    },
  )
}

function makeLargestEntryPositive(mode: Float64Array): void {
  let largest = 0
  for (let i = 0; i < mode.length; i++) {
    if (Math.abs(mode[i]) > Math.abs(largest)) largest = mode[i]
  }
  if (largest < 0) scale(mode, -1)
}
