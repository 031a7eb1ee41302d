import type { FirstGuess } from '@subspan/core'
import { type Backend, fromColumns, type Matrix } from '@subspan/linalg'

/** For each stage and each entry of the unknown: orthonormal columns, with a row for each step. */
export type TimeBases = readonly (readonly Matrix[])[]

/** The converged unknowns of one run, solve after solve. */
export type History = readonly Float64Array[]

/** Singular values below this share of the largest are rounding. */
const CUTOFF = 1e-12

/** Suggests nothing, and adds the history of each run to the list. */
export function recorder(histories: Float64Array[][]): FirstGuess {
  return {
    restart: () => histories.push([]),
    suggest: () => false,
    accept: (unknown) => histories.at(-1)?.push(unknown.slice()),
  }
}

/** POD over time of each entry's histories, without centring; eqs. (27) to (31). */
export function timeBases(
  linalg: Backend,
  histories: readonly History[],
  steps: number,
  modes: number,
): TimeBases {
  const stages = histories[0].length / steps
  const keep = (values: Float64Array): number =>
    Math.max(1, Math.min(modes, values.filter((value) => value > CUTOFF * values[0]).length))
  return Array.from({ length: stages }, (_, stage) =>
    Array.from(histories[0][0], (_value, entry) => {
      const series = histories.map((history) =>
        Float64Array.from({ length: steps }, (_unset, n) => history[n * stages + stage][entry]),
      )
      return linalg.svd(fromColumns(series), { keep }).u
    }),
  )
}
