import { describeFailure } from '@subspan/core'
import type { RunSummary, StudyResult } from '@subspan/study'
import { swatch } from '../draw/chart'
import { alert, type Column, section, table, tiles } from '../page/blocks'
import {
  counted,
  formatCount,
  formatError,
  formatMethod,
  formatNumber,
  formatSeconds,
  formatShare,
  formatSpeedup,
} from '../page/format'
import { type Content, type Html, html } from '../page/html'
import type { Context } from './context'
import { baselineOf, type Standing, worstOf } from './ranking'

type Tile = readonly [label: string, value: string]

/** A fit is judged by what it left out, and any other model by its tests. */
function errorTiles({ crossValidation, tests }: StudyResult, best: Standing): Tile[] {
  const { error, field, baseline } = crossValidation
    ? {
        error: crossValidation.worst,
        field: crossValidation.worstField,
        baseline: crossValidation.baseline.worst,
      }
    : best
  const onTraining = baseline === null && best.field && tests.length > 0
  const label = crossValidation
    ? 'Worst left-out error'
    : `Worst ${onTraining ? 'training ' : ''}error`
  return [
    [field ? `${label}, in ${field}` : label, formatShare(error ?? 0)],
    ...(baseline === null ? [] : [['Plain interpolation', formatShare(baseline)] as const]),
  ]
}

function timeTiles({ full, online, speedup, breakEven }: Standing): Tile[] {
  if (full === 0) return [['One answer', formatSeconds(online)]]
  return [
    ['Speed-up', formatSpeedup(speedup)],
    [`One answer (full: ${formatSeconds(full)})`, formatSeconds(online)],
    [
      'Pays for its training',
      breakEven === null ? 'never' : `after ${counted(breakEven, 'query', 'queries')}`,
    ],
  ]
}

export function headline({ result, best }: Context, livePage?: string): Html {
  const { model, integrator, grid, train, tests, summary } = result
  const stepping = grid.steady
    ? 'steady'
    : `${counted(grid.steps, 'step')} of ${integrator.use} to t = ${formatNumber(grid.start + grid.steps * grid.step)}`
  const unknowns = counted(summary.unknowns, 'unknown')
  // Runs that were read from files took no time.
  const origin = summary.runs.some(({ seconds }) => seconds.full === 0)
    ? html`The snapshots come from files: ${unknowns}.`
    : html`The full model is <b>${model.use}</b>: ${unknowns}, ${stepping}.`
  const isSeen =
    summary.runs.length > 0 && summary.runs.every((run) => run.baseline && baselineOf(run) === null)
  const tested = isSeen
    ? `checked on ${formatCount(tests.length)} of the same`
    : `tested on ${formatCount(tests.length)}`
  const setting = html`<p>${origin} Trained on ${counted(train.length, 'run')} and ${tested}.</p>`
  const warnings = summary.warnings?.map(alert)
  if (!best) return html`${setting}${alert('No reduced model finished every test.')}${warnings}`
  const figures = tiles([
    ['Best reduced model', best.rom.name],
    ...errorTiles(result, best),
    ...timeTiles(best),
  ])
  const link =
    livePage &&
    html`<p><a class="button" href="./${encodeURIComponent(livePage)}">Run it live</a></p>`
  return html`${setting}${figures}${warnings}${link}`
}

function outcome({ failures, rom }: Standing): Content {
  if (failures === 0) return 'ok'
  const status = rom.runs.find(({ summary }) => summary.failure)?.summary.status
  return html`<span class="bad">${status}${rom.runs.length > 1 && ` (${failures} of ${rom.runs.length})`}</span>`
}

const MODEL_COLUMNS: readonly Column<Standing>[] = [
  {
    heading: 'Model',
    text: true,
    cell: ({ rom, index }) => html`${swatch(index, 'points')}<b>${rom.name}</b>`,
  },
  { heading: 'Worst error', cell: ({ error }) => formatError(error) },
  { heading: 'In', text: true, cell: ({ field }) => field ?? '–' },
  { heading: 'Interpolation', cell: ({ baseline }) => formatError(baseline) },
  { heading: 'Speed-up', cell: ({ speedup }) => formatSpeedup(speedup) },
  { heading: 'Status', text: true, cell: outcome },
  { heading: 'Method', text: true, cell: ({ rom }) => formatMethod(rom.recipe) },
  { heading: 'Modes', cell: ({ rom }) => rom.runs[0]?.summary.modes },
  { heading: 'Samples', cell: ({ rom }) => rom.runs[0]?.summary.samples ?? '–' },
  { heading: 'Relative', cell: ({ relative }) => formatError(relative) },
  { heading: 'Best fit', cell: ({ projection }) => formatError(projection) },
]

const TIME_COLUMNS: readonly Column<Standing>[] = [
  MODEL_COLUMNS[0],
  { heading: 'Online', cell: ({ online }) => formatSeconds(online) },
  {
    heading: 'Rebuilding the states',
    cell: ({ states }) => (states > 0 ? formatSeconds(states) : '–'),
  },
  {
    heading: 'Offline',
    cell: ({ rom }) => formatSeconds(rom.runs[0]?.summary.seconds.offline ?? 0),
  },
  {
    heading: 'Evidence',
    cell: ({ rom }) => formatSeconds(rom.runs[0]?.summary.seconds.evidence ?? 0),
  },
  {
    heading: 'Queries to pay back',
    cell: ({ breakEven, speedup }) =>
      breakEven ? formatCount(breakEven) : speedup === null ? '–' : 'never',
  },
]

type Run = RunSummary & { readonly point: string }

const RUN_COLUMNS: readonly Column<Run>[] = [
  { heading: 'Model', text: true, cell: ({ rom }) => rom },
  { heading: 'Test point', text: true, cell: ({ point }) => point },
  { heading: 'Worst error', cell: (run) => formatError(worstOf(run)) },
  { heading: 'In', text: true, cell: ({ error }) => error.worstField ?? '–' },
  { heading: 'Interpolation', cell: (run) => formatError(baselineOf(run)) },
  { heading: 'Relative', cell: ({ error }) => formatError(error.relative) },
  { heading: 'Best fit', cell: ({ error }) => formatError(error.projection) },
  {
    heading: 'Full',
    cell: ({ seconds }) => (seconds.full > 0 ? formatSeconds(seconds.full) : '–'),
  },
  { heading: 'Online', cell: ({ seconds }) => formatSeconds(seconds.online) },
  { heading: 'Speed-up', cell: ({ speedup }) => formatSpeedup(speedup) },
  {
    heading: 'Status',
    text: true,
    cell: ({ failure }) =>
      failure ? html`<span class="bad">${describeFailure(failure)}</span>` : 'ok',
  },
]

function troubleWith({ rom, point, failure, diagnosis }: Run, namePoint: boolean): Html {
  const outcome = failure ? describeFailure(failure) : 'finished, but its energy ran away'
  const reasons = diagnosis?.explanation.map((line) => html`<br>${line}`)
  return alert(html`<b>${rom}</b>${namePoint && ` at ${point}`} ${outcome}.${reasons}`)
}

export function resultsSection({ result, standings, testLabel }: Context): Html {
  const { roms, tests, summary } = result
  const runs = roms.map((rom) =>
    rom.runs.map((run, test) => ({ ...run.summary, point: testLabel(test) })),
  )
  const failures = runs.map((ofModel) => {
    const run = ofModel.find(({ failure }) => failure) ?? ofModel.find(({ diagnosis }) => diagnosis)
    return run && troubleWith(run, tests.length > 1)
  })
  const limited = roms.map(({ name, runs }) => {
    const count = runs.reduce((sum, { summary }) => sum + (summary.limited ?? 0), 0)
    return (
      count > 0 &&
      alert(
        html`A limiter changed ${formatCount(count)} of the states that <b>${name}</b> evaluated.`,
      )
    )
  })
  const untrained = summary.untrained?.map(({ rom, reason }) =>
    alert(html`<b>${rom}</b> could not be trained. ${reason}`),
  )
  const everyRun =
    tests.length > 1 &&
    html`<details><summary>Every run</summary>${table(RUN_COLUMNS, runs.flat())}</details>`
  return section(
    'Results',
    [
      'The worst error is that of the worst field, over how much that field varies in training: a model that returns the mean scores about 1. Plain interpolation of the same runs is measured alike. The relative error is that of the whole state, background included, and the best fit is the same for the full solution projected on the basis.',
      standings.every(({ baseline, field }) => baseline === null && field) &&
        ' These tests are runs that the models were trained on.',
      tests.length > 1 && ' Errors are the largest, and times the mean, over the test points.',
    ],
    [
      table(MODEL_COLUMNS, standings),
      html`<div style="margin-top:12px">${table(TIME_COLUMNS, standings)}</div>`,
      everyRun,
      failures,
      limited,
      untrained,
    ],
  )
}
