import { describeFailure } from '@subspan/core'
import { chart } from '../draw/chart'
import { alert, cards, figure, tiles } from '../page/blocks'
import { formatNumber, formatSeconds, formatShare } from '../page/format'
import { element, fill } from './dom'
import type { LiveSolution } from './protocol'

const OUTPUTS_SHOWN = 12

/** What holds for the whole of a solution. */
export function showSolution({
  warnings,
  failure,
  seconds,
  trust,
  estimatedError,
}: LiveSolution): void {
  const { error, upper, verdict } = trust
  // A failure is the first of the reasons.
  const reasons = verdict === 'doubtful' ? trust.reasons.slice(failure ? 1 : 0) : []
  const doubts = [...new Set([...warnings, ...reasons])]
  fill('alerts', [failure && alert(`The model ${describeFailure(failure)}.`), doubts.map(alert)])
  element('status').textContent =
    `${failure ? 'Stopped after' : 'Solved in'} ${formatSeconds(seconds)}.`
  const figures: [string, string][] = [['Verdict', verdict]]
  if (error !== null && upper !== null && !failure)
    figures.push(['Worst error', formatShare(error)], ['Up to', formatShare(upper)])
  if (estimatedError !== undefined) figures.push(['Estimated error', formatShare(estimatedError)])
  fill('figures', tiles(figures))
}

/** Each output's history and its value at the time on show; only the value in a steady case. */
export function showOutputs({ times, outputs }: LiveSolution, position: number): void {
  const shown = position < 0 ? [] : Object.entries(outputs).slice(0, OUTPUTS_SHOWN)
  const now = (values: Float64Array): string => formatNumber(values[position], 6)
  if (times.length < 2) {
    fill('outputs', tiles(shown.map(([name, values]) => [name, now(values)])))
    return
  }
  const figures = shown.map(([name, y]) => {
    const series = [{ label: name, style: 'line', x: times, y }] as const
    return figure(
      `${name} = ${now(y)}`,
      chart({ x: { label: 'time' }, y: { label: '' }, series, rule: times[position] }),
    )
  })
  fill('outputs', cards(figures, 'thirds'))
}
