import { type Backend, columnRange, type Matrix, transpose } from '@subspan/linalg'
import * as z from 'zod'
import { countUpTo, type Factors, sideBySide } from './factors'

export const temporalBasis = z.enum(['tailored', 'st-hosvd', 't-hosvd'])
export type TemporalBasis = z.output<typeof temporalBasis>

/** Singular values below this share of the largest are rounding errors. */
const CUTOFF = 1e-12

/** Histories with a column for each time level, of which the first is zero. */
export interface Histories {
  /** In the coordinates of the spatial modes. */
  readonly coordinates: readonly Matrix[]
  /** Of the whole vectors, which T-HOSVD alone reads. */
  whole(): readonly Matrix[]
}

export interface TemporalData {
  readonly histories: number
  readonly steps: number
  readonly unknowns: number
  /** The number of spatial modes, if it is known. */
  readonly modes?: number
}

/** The most temporal modes that the data can give. */
export function mostTemporalModes(kind: TemporalBasis, data: TemporalData): number {
  const { histories, steps, unknowns, modes = unknowns } = data
  const perHistory = { tailored: 1, 'st-hosvd': modes, 't-hosvd': unknowns }[kind]
  return Math.min(steps, histories * perHistory)
}

/** Up to `count` temporal vectors for each spatial mode: eq. (5.1), (5.2) and (5.4). */
export function temporalFactors(
  linalg: Backend,
  kind: TemporalBasis,
  histories: Histories,
  count: number,
): Factors {
  const modes = countUpTo(histories.coordinates[0].rows)
  const sources = kind === 't-hosvd' ? histories.whole() : histories.coordinates
  const series = sources.map((history) => transpose(history))
  if (kind !== 'tailored') {
    const temporal = leadingVectors(linalg, series, count)
    const space = Int32Array.from([...modes].flatMap((i) => Array(temporal.cols).fill(i)))
    return { temporal, space, time: space.map((_, k) => k % temporal.cols) }
  }
  const own = Array.from(modes, (i) => {
    const ofMode = series.map((history) => columnRange(history, i, i + 1))
    return leadingVectors(linalg, ofMode, count)
  })
  const space = Int32Array.from(own.flatMap(({ cols }, i) => Array(cols).fill(i)))
  return { temporal: sideBySide(own), space, time: countUpTo(space.length) }
}

function leadingVectors(linalg: Backend, series: readonly Matrix[], count: number): Matrix {
  const { u } = linalg.svd(sideBySide(series), {
    keep: (values) => Math.min(count, values.filter((value) => value > CUTOFF * values[0]).length),
  })
  // The initial level is zero to rounding already; this makes the initial state exact.
  for (let j = 0; j < u.cols; j++) u.data[j * u.rows] = 0
  return u
}

/** The largest number of temporal vectors that any spatial mode has. */
export function temporalCount({ space }: Factors): number {
  const counts = new Map<number, number>()
  for (const mode of space) counts.set(mode, (counts.get(mode) ?? 0) + 1)
  return Math.max(0, ...counts.values())
}
