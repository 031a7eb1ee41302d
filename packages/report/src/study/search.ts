import type { SearchSummary } from '@subspan/study'
import { chart, type PlotSeries } from '../draw/chart'
import { alert, type Column, cards, figure, section, table } from '../page/blocks'
import { counted, formatError, formatSeconds } from '../page/format'
import { type Html, html } from '../page/html'
import type { TrialSummary } from './shapes'

const COLUMNS: readonly Column<TrialSummary>[] = [
  { heading: 'Method', text: true, cell: ({ method }) => method },
  { heading: 'Error', cell: ({ error }) => formatError(error) },
  { heading: 'Online', cell: ({ seconds }) => (seconds === null ? '–' : formatSeconds(seconds)) },
  { heading: 'Settings', text: true, cell: ({ settings }) => settings },
]

const OUTCOME: Column<TrialSummary> = {
  heading: 'Outcome',
  text: true,
  cell: ({ status, reason }) => (reason ? `${status}: ${reason}` : status),
}

function pointsOf(trials: readonly TrialSummary[]): Pick<PlotSeries, 'x' | 'y'> {
  // A model that is off by more than its own size would only squeeze the others together.
  const shown = trials.filter(({ error }) => error !== null && error <= 1)
  return {
    x: Float64Array.from(shown, ({ error }) => error ?? 0),
    y: Float64Array.from(shown, ({ seconds }) => 1000 * (seconds ?? 0)),
  }
}

/** The error-time front of a search, and every candidate that it tried. */
export function searchSection(search: SearchSummary): Html {
  const { tolerance, target, met, trials, front, chosen, validation, advice } = search
  const bound = search.accuracy ?? tolerance
  const noun = search.accuracy ? 'accuracy' : 'tolerance'
  const plot = chart({
    x: { label: `Largest ${search.measure ?? 'relative'} error in validation`, log: true },
    y: { label: 'One answer (ms)', log: true },
    rule: bound,
    series: [
      { label: 'Tried', style: 'points', colour: 'reference', ...pointsOf(trials) },
      { label: 'Front', style: 'line', colour: 0, ...pointsOf(front) },
      { label: 'Chosen', style: 'points', colour: 1, ...pointsOf(chosen ? [chosen] : []) },
    ],
  })
  const caption = `The dashed line is the ${noun}. The front holds the chosen model, and those that no other beats in both error and time.`
  const mark: Column<TrialSummary> = {
    heading: 'On the front',
    text: true,
    cell: (trial) => (trial === chosen ? html`<b>chosen</b>` : ''),
  }
  return section(
    'Search',
    `${counted(trials.length, 'model')} tried in ${formatSeconds(search.seconds)}. Each was held to an error of ${formatError(target)} at ${counted(validation.length, 'validation point')}, for the ${noun} ${formatError(bound)}.${search.runs ? ` Training and validation took ${counted(search.runs, 'full run')}.` : ''}`,
    [
      !met && alert(`The ${noun} was not met. ${advice.join(' ')}`),
      cards(figure('Error and time', plot, caption)),
      table([mark, ...COLUMNS], front),
      html`<details><summary>Every model tried</summary>${table([...COLUMNS, OUTCOME], trials)}</details>`,
    ],
  )
}
