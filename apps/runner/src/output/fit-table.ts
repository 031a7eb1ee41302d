import type { PartSpec } from '@subspan/core'
import type { FitSummary, StudySummary } from '@subspan/study'
import { formatRuns } from './runs-table'
import { formatTable } from './table'

function label({ use, ...options }: PartSpec): string {
  if (typeof options.interpolator !== 'object') return use
  const { use: id, order } = options.interpolator as PartSpec
  return `${use}: ${id}${order ? `, order ${order}` : ''}`
}

function shown(value: number | null): string {
  return value === Number.POSITIVE_INFINITY ? 'diverged' : (value?.toExponential(2) ?? '-')
}

/** Such as "dmd, 4 modes, center mean". */
export function describeFit({ method, modes, basis }: FitSummary): string {
  const scale = basis.scale === 'none' ? '' : `, scale ${basis.scale}`
  return `${label(method)}, ${modes} ${modes === 1 ? 'mode' : 'modes'}, center ${basis.center}${scale}`
}

/** Each method on the data that were left out, then plain interpolation, then any held-back runs. */
export function formatFit(summary: FitSummary, tested?: StudySummary): string {
  const { candidates, error, baseline, modes } = summary
  const table = formatTable(
    [
      'method',
      'worst error',
      'in',
      'cross-validated error',
      'training error',
      `best fit in ${modes} modes`,
    ],
    [
      ...candidates.map(({ method, worst, crossValidated }, rank) => [
        label(method),
        shown(worst),
        (rank === 0 && error.worstField) || '',
        shown(crossValidated),
        ...(rank === 0 ? [shown(error.training), shown(error.projection)] : ['-', '-']),
      ]),
      ...(baseline
        ? [[`baseline: ${baseline.method}`, shown(baseline.worst), '', '-', '-', '-']]
        : []),
    ],
  )
  const outputs = Object.entries(error.outputs ?? {}).map(([name, value]) => [name, shown(value)])
  return [
    table,
    outputs.length > 0 && formatTable(['output', 'error over its variation'], outputs),
    tested && formatRuns(tested),
  ]
    .filter(Boolean)
    .join('\n\n')
}
