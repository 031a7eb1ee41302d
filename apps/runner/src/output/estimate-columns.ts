import type { PredictedError, Prediction } from '@subspan/study'

export interface ExtraColumns {
  readonly header: readonly string[]
  /** The cells of each row. */
  readonly cells: readonly (readonly string[])[]
}

interface Estimated {
  readonly estimate?: PredictedError
}

const short = (value: number): string =>
  Number.isFinite(value) ? value.toExponential(1) : 'unbounded'

function describeInterval({ kind, interval: [low, high], confidence = 1 }: PredictedError): string {
  const meaning = {
    statistical: `${Number((100 * confidence).toPrecision(6))}%`,
    bound: 'bound',
    'estimated-bound': 'not rigorous',
  }
  return `${short(low)} to ${short(high)} (${meaning[kind]})`
}

/** The error estimates of a table's rows; no columns if no row has one. */
export function estimateColumns(rows: readonly Estimated[]): ExtraColumns {
  if (!rows.some(({ estimate }) => estimate)) return { header: [], cells: rows.map(() => []) }
  return {
    header: ['estimated error', 'interval', 'trusted'],
    cells: rows.map(({ estimate }) =>
      estimate
        ? [short(estimate.relative), describeInterval(estimate), estimate.trusted ? 'yes' : 'NO']
        : ['-', '-', '-'],
    ),
  }
}

/** The outputs that the estimator corrects, under names such as "drag, corrected". */
export function correctedOutputs({ estimate }: Estimated): Record<string, number> {
  const outputs = Object.entries(estimate?.outputs ?? {})
  return Object.fromEntries(
    outputs.map(([name, { corrected }]) => [`${name}, corrected`, corrected]),
  )
}

type Judged = Partial<Pick<Prediction, 'trust'>>

/** How far to trust each row; no columns for runs of the full model. */
export function trustColumns(rows: readonly Judged[]): ExtraColumns {
  const shown = (value: number | null): string => (value === null ? '-' : short(value))
  return {
    header: rows.some(({ trust }) => trust) ? ['verdict', 'worst error', 'up to'] : [],
    cells: rows.map(({ trust }) =>
      trust ? [trust.verdict, shown(trust.error), shown(trust.upper)] : [],
    ),
  }
}

/** What to warn of: the prediction's own warnings, then any other reason to doubt it. */
export function doubtsOf({ warnings, trust, failure }: Prediction): string[] {
  // A failure is the first reason, and is reported on its own.
  const reasons = trust.verdict === 'doubtful' ? trust.reasons.slice(failure ? 1 : 0) : []
  return [...new Set([...warnings, ...reasons])]
}
