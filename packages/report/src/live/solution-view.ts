import { describeFailure } from '@subspan/core'
import { chart } from '../draw/chart'
import { alert, cards, figure, tiles } from '../page/blocks'
import { formatNumber, formatSeconds, formatShare } from '../page/format'
import { element, fill } from './dom'
import type { LiveSolution } from './protocol'

const OUTPUTS_SHOWN = 12

/** What holds for the whole of a solution. */
export function showSolution({ warnings, failure, seconds, estimatedError }: LiveSolution): void {
  fill('alerts', [failure && alert(`The model ${describeFailure(failure)}.`), warnings.map(alert)])
  element('status').textContent =
    `${failure ? 'Stopped after' : 'Solved in'} ${formatSeconds(seconds)}.`
  const estimate = estimatedError !== undefined && formatShare(estimatedError)
  fill('figures', estimate && tiles([['Estimated error', estimate]]))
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
