import { describeFailure, type ParameterValues } from '@subspan/core'
import type { RunSummary, StudySummary } from '@subspan/study'
import { describeParameters } from '@subspan/study/internal'
import { estimateColumns } from './estimate-columns'
import { formatSeconds, formatTable, printable } from './table'

const FEW_PARAMETERS = 6
/** A point that takes more characters is numbered in the table, and spelt out below it. */
const WIDEST_POINT = 48

/** Of many parameters, keeps those that tell the points apart. */
function parameterFilter(
  points: readonly ParameterValues[],
): (point: ParameterValues) => ParameterValues {
  return (point) => {
    const entries = Object.entries(point)
    if (entries.length <= FEW_PARAMETERS) return point
    return Object.fromEntries(
      entries.filter(([name, value]) => points.some((other) => other[name] !== value)),
    )
  }
}

/** For each reduced model in trouble, the diagnosis of its first such run; failures come first. */
function formatDiagnoses(
  runs: readonly RunSummary[],
  shown: (point: ParameterValues) => ParameterValues,
): string[] {
  return [...new Set(runs.map(({ rom }) => rom))].flatMap((name) => {
    const own = runs.filter(({ rom }) => rom === name)
    const run = own.find(({ failure }) => failure) ?? own.find(({ diagnosis }) => diagnosis)
    if (!run?.diagnosis) return []
    const place = own.length > 1 ? ` at ${describeParameters(shown(run.parameters))}` : ''
    const outcome = run.failure ? describeFailure(run.failure) : 'finished, but its energy ran away'
    const reasons = run.diagnosis.explanation.map((line) => `  ${line}`)
    return [[`${name}${place} ${outcome}.`, ...reasons].map(printable).join('\n')]
  })
}

/** One line for each reduced model at each test point, then why any went wrong. */
export function formatRuns({ runs }: StudySummary): string {
  const error = (value: number | null): string => value?.toExponential(2) ?? '-'
  const speedup = (value: number | null): string =>
    value === null ? '-' : `${value.toFixed(value >= 10 ? 0 : 2)}x`
  const hasGuess = runs.some((run) => run.error.guess)
  const shown = parameterFilter(runs.map(({ parameters }) => parameters))
  const described = runs.map(({ parameters }) => describeParameters(shown(parameters)))
  const longPoints = [...new Set(described)].filter(({ length }) => length > WIDEST_POINT)
  const label = (point: string): string =>
    longPoints.includes(point) ? `point ${longPoints.indexOf(point) + 1}` : point
  const key = longPoints.map((point) => printable(`${label(point)}: ${point}`)).join('\n')
  const estimates = estimateColumns(runs)
  const table = formatTable(
    [
      'rom',
      'parameters',
      'status',
      'worst error',
      'in',
      'baseline',
      'modes',
      'samples',
      ...(hasGuess ? ['guess'] : []),
      'relative',
      ...estimates.header,
      'best fit',
      'full',
      'online',
      'states',
      'speed-up',
    ],
    runs.map((run, row) => [
      run.rom,
      label(described[row]),
      run.failure ? `${run.status} at step ${run.failure.step}` : run.status,
      error(run.error.worst),
      run.error.worstField ?? '-',
      error(run.baseline.worst),
      String(run.modes),
      String(run.samples ?? '-'),
      ...(hasGuess ? [error(run.error.guess?.relative ?? null)] : []),
      error(run.error.relative),
      ...estimates.cells[row],
      error(run.error.projection),
      run.seconds.full > 0 ? formatSeconds(run.seconds.full) : '-',
      formatSeconds(run.seconds.online),
      formatSeconds(run.seconds.states),
      speedup(run.speedup),
    ]),
  )
  return [table, key, ...formatDiagnoses(runs, shown)].filter(Boolean).join('\n\n')
}
