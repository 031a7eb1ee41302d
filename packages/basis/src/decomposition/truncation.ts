import { InputError } from '@subspan/core'
import { column, columnRange, type Matrix, scale } from '@subspan/linalg'
import type { Pod, PodOptions, Truncation } from '../pod'
import type { Decomposition } from './exact'

/** What a decomposition cannot see. */
export interface Limits {
  /** Singular values up to this are rounding errors of the input. */
  readonly noise: number
  /** The Frobenius norm of what the singular values leave out. */
  readonly missing?: number
}

export function requireTruncation({ modes, energy }: Truncation): void {
  if (modes !== undefined && !(Math.floor(modes) === modes && modes >= 0)) {
    throw new InputError(`The number of modes must be a whole number, not ${modes}.`)
  }
  if (energy !== undefined && !(energy > 0 && energy <= 1)) {
    throw new InputError(`The share of energy must be above 0 and at most 1, not ${energy}.`)
  }
}

function rankOf(values: Float64Array, { cutoff = 1e-13 }: PodOptions, { noise }: Limits): number {
  const floor = Math.max(cutoff * values[0], noise)
  return values.filter((value) => value > floor).length
}

function keptCount(values: Float64Array, options: PodOptions, limits: Limits): number {
  const { modes = values.length, energy = 1 } = options
  const squares = values.map((value) => (value / values[0]) ** 2)
  let loss = ((limits.missing ?? 0) / values[0]) ** 2
  const allowedLoss = (1 - energy) * squares.reduce((sum, square) => sum + square, loss)
  let count = squares.length
  for (; count > 1 && loss + squares[count - 1] <= allowedLoss; count--) loss += squares[count - 1]
  return Math.min(count, modes, rankOf(values, options, limits))
}

/** How many modes to form: those kept, and any more that `extendTo` asks for. */
export function formedCount(values: Float64Array, options: PodOptions, limits: Limits): number {
  const extended = Math.min(options.extendTo ?? 0, rankOf(values, options, limits))
  return Math.max(keptCount(values, options, limits), extended)
}

function makeLargestEntriesPositive(modes: Matrix, right: Matrix): void {
  for (let j = 0; j < modes.cols; j++) {
    const mode = column(modes, j)
    let largest = 0
    for (let i = 0; i < mode.length; i++) {
      if (Math.abs(mode[i]) > Math.abs(largest)) largest = mode[i]
    }
    if (largest < 0) for (const vector of [mode, column(right, j)]) scale(vector, -1)
  }
}

/** Settles the signs in place, and cuts. The rank may be 0. */
export function truncate(decomposition: Decomposition, options: PodOptions, limits: Limits): Pod {
  const { singularValues, right } = decomposition
  const formed = columnRange(decomposition.modes, 0, formedCount(singularValues, options, limits))
  makeLargestEntriesPositive(formed, right)
  const rank = rankOf(singularValues, options, limits)
  const { modes: asked = 0 } = options
  const shortfall = `The snapshots have rank ${rank}, so they give ${rank} of the ${asked} modes asked for.`
  return {
    modes: columnRange(formed, 0, keptCount(singularValues, options, limits)),
    extendedModes: formed,
    singularValues,
    rank,
    warnings: asked > rank ? [shortfall] : [],
  }
}

export function requireModes<Result extends Pod>(result: Result): Result {
  if (result.rank > 0) return result
  throw new InputError(
    result.singularValues[0] > 0
      ? 'The snapshots differ only by rounding, so once centred they have no modes.'
      : 'The snapshots are all zero, or all alike and centred, so they have no modes.',
  )
}
