import { InputError, type ParameterValues, type Random } from '@subspan/core'
import type { RomData } from '../rom/data'
import { expandPoints } from './points'

/** The lowest and highest value of each parameter. */
export type Ranges = RomData['training']['range']

/** Up to this many corners are run first, so that every later point lies between runs. */
const MOST_CORNERS = 16

/** The ranges that are more than one value, as a design takes them. */
export function openRanges(ranges: Ranges): Record<string, [number, number]> {
  const open = Object.entries(ranges).filter(([, [low, high]]) => low < high)
  return Object.fromEntries(open.map(([name, [low, high]]) => [name, [low, high]]))
}

/**
 * The first runs in a box, at most `most`: its corners and centre or, if those are too many, the
 * two far corners and a Latin hypercube.
 */
export function firstDesign(
  ranges: Ranges,
  defaults: ParameterValues,
  random: () => Random,
  most = Number.POSITIVE_INFINITY,
): ParameterValues[] {
  const entries = Object.entries(ranges)
  if (entries.length === 0) throw new InputError('It names no parameter.')
  for (const [name, [low, high]] of entries) {
    if (low < high) continue
    throw new InputError(`${low} is not below ${high}.`, {
      path: [name],
      fix: 'Write [low, high], or give a fixed value under "model".',
    })
  }
  const along = (share: number): ParameterValues => {
    const values = entries.map(([name, [low, high]]) => [name, [(1 - share) * low + share * high]])
    return expandPoints({ grid: Object.fromEntries(values) }, defaults, random)[0]
  }
  const [centre, box] = [along(0.5), openRanges(ranges)]
  if (2 ** entries.length <= Math.min(MOST_CORNERS, most - 1))
    return [...expandPoints({ grid: box }, defaults, random), centre]
  const latinHypercube = { count: Math.min(most - 2, 2 * entries.length), ranges: box }
  return [along(0), along(1), ...expandPoints({ latinHypercube }, defaults, random)]
}
