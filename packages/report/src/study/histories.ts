import { type Range, rangeOf } from '../draw/axis'
import { chart, type PlotSeries } from '../draw/chart'
import { cards, figure, section } from '../page/blocks'
import type { Content, Html } from '../page/html'
import type { Context } from './context'
import { worstOf } from './ranking'
import type { ErrorHistory } from './shapes'
import { statisticsTable } from './statistics'

const ERROR_AXIS = { label: 'relative error', log: true }
const WORST_AXIS = { label: 'worst error', log: true }
const OUTPUTS_SHOWN = 12
/** Below this an error is rounding, which would squeeze the rest of a log axis. */
const ROUNDING = 1e-13

function withoutRounding(errors: Float64Array): Float64Array {
  if (rangeOf([errors])[1] < 1e3 * ROUNDING) return errors
  return errors.map((error, i) => (i === 0 && error < ROUNDING ? Number.NaN : error))
}

function errorLine(label: string, x: Float64Array, errors: Float64Array): PlotSeries {
  return { label, style: 'line', x, y: withoutRounding(errors) }
}

function timeAxis({ result: { grid } }: Context): { label: string; range: Range } {
  return { label: 'time', range: [grid.start, grid.start + grid.steps * grid.step] }
}

/** A result of the first release has no worst error. */
function mainAxis({ result }: Context): typeof ERROR_AXIS {
  return result.summary.runs.some(({ error }) => error.variation) ? WORST_AXIS : ERROR_AXIS
}

function errorByField(context: Context, name: string, history: ErrorHistory): Html {
  const { times, fields, projection } = history
  const series: PlotSeries[] = [
    ...Object.entries(fields).map(([field, errors]) => errorLine(field, times, errors)),
    { ...errorLine('best fit', times, projection), style: 'dashed', colour: 'reference' },
  ]
  return figure(`Error of ${name} by field`, chart({ x: timeAxis(context), y: ERROR_AXIS, series }))
}

function errorsOverTime(context: Context): Content {
  const { result, choices, shownTests } = context
  return shownTests.map((test) => {
    const histories = result.roms.map(({ name, runs }) => ({ name, ...runs[test].history }))
    const series = histories.map(({ name, times, worst, relative }) =>
      errorLine(name, times, worst ?? relative),
    )
    return choices.when({ test }, [
      figure('Error over time', chart({ x: timeAxis(context), y: mainAxis(context), series })),
      histories.map((history, rom) =>
        choices.when({ rom }, errorByField(context, history.name, history)),
      ),
    ])
  })
}

function errorsOverTests(context: Context): Content {
  const { result, choices } = context
  const x = result.tests.map((_, test) => test + 1)
  const axes = { x: { label: 'test point' }, y: ERROR_AXIS }
  const points = (label: string, errors: readonly (number | null)[]): PlotSeries => ({
    label,
    style: 'points',
    x,
    y: errors.map((error) => error ?? Number.NaN),
  })
  const errors = result.roms.map(({ runs }) => runs.map(({ summary }) => summary.error))
  const series = result.roms.map(({ name }, rom) =>
    points(
      name,
      errors[rom].map(({ worst, relative }) => worst ?? relative),
    ),
  )
  const byField = result.roms.map(({ name }, rom) => {
    const series: PlotSeries[] = [
      {
        ...points(
          'best fit',
          errors[rom].map(({ projection }) => projection),
        ),
        colour: 'reference',
      },
      ...result.fields.map((field) =>
        points(
          field.name,
          errors[rom].map(({ fields }) => fields[field.name]),
        ),
      ),
    ]
    return choices.when({ rom }, figure(`Error of ${name} by field`, chart({ ...axes, series })))
  })
  return [
    figure('Error at each test point', chart({ ...axes, y: mainAxis(context), series })),
    byField,
  ]
}

function errorAgainstCost(context: Context): Content {
  const { result, standings } = context
  const series = result.roms.map(
    ({ name, runs }): PlotSeries => ({
      label: name,
      style: 'points',
      x: runs.map(({ summary }) => summary.seconds.online),
      y: runs.map(({ summary }) => worstOf(summary) ?? Number.NaN),
    }),
  )
  if (series.every(({ y }) => Array.from(y).every(Number.isNaN))) return undefined
  const { full } = standings[0]
  const range = rangeOf([[full], ...series.map(({ x }) => x)], 0)
  return figure(
    'Error against time taken',
    chart({
      x: { label: 'seconds online', log: true, range },
      y: mainAxis(context),
      series,
      rule: full,
    }),
    `One dot for each run that finished.${full > 0 ? ' The dashed line is the time of the full model.' : ''}`,
  )
}

export function errorSection(context: Context): Html {
  const histories = context.result.grid.steady ? errorsOverTests(context) : errorsOverTime(context)
  return section('Error', undefined, cards([histories, errorAgainstCost(context)], 'thirds'))
}

/** Room for the full model's history, and for as much of a runaway one as leaves that readable. */
function outputRange(full: ArrayLike<number>, reduced: ArrayLike<number>): Range {
  const [low, high] = rangeOf([full])
  const [least, most] = rangeOf([full, reduced])
  const margin = 2 * Math.max(high - low, 0.1 * Math.abs(high)) || Infinity
  return [Math.max(least, low - margin), Math.min(most, high + margin)]
}

function outputOverTime(context: Context, output: string, rom: number): Content {
  const { result, choices, shownTests } = context
  const { name, runs } = result.roms[rom]
  return shownTests.map((test) => {
    const [full, reduced] = [result.tests[test], runs[test]].map(({ solution }) => ({
      x: solution?.times ?? [],
      y: solution?.outputs[output] ?? [],
    }))
    const series: PlotSeries[] = [
      { label: 'full model', style: 'broad', colour: 'reference', ...full },
      { label: name, style: 'line', colour: rom, ...reduced },
    ]
    const y = { label: '', range: outputRange(full.y, reduced.y) }
    return choices.when({ test }, figure(output, chart({ x: timeAxis(context), y, series })))
  })
}

function outputOverTests({ result, shownTests }: Context, output: string, rom: number): Content {
  const { name, runs } = result.roms[rom]
  const x = shownTests.map((test) => test + 1)
  const [full, reduced] = [result.tests, runs].map((list) =>
    shownTests.map((test) => list[test].solution?.outputs[output]?.[0] ?? Number.NaN),
  )
  const series: PlotSeries[] = [
    { label: 'full model', style: 'broad', colour: 'reference', x, y: full },
    { label: name, style: 'points', colour: rom, x, y: reduced },
  ]
  return figure(output, chart({ x: { label: 'test point' }, y: { label: '' }, series }))
}

export function outputSection(context: Context): Content {
  const { result, choices, shownTests } = context
  const outputs = Object.keys(result.tests[0].solution?.outputs ?? {})
  if (outputs.length === 0) return undefined
  const draw = result.grid.steady ? outputOverTests : outputOverTime
  const figures = result.roms.map((_, rom) =>
    choices.when({ rom }, [
      ...outputs.slice(0, OUTPUTS_SHOWN).map((output) => draw(context, output, rom)),
      statisticsTable(context, rom),
    ]),
  )
  const note = outputs.length > OUTPUTS_SHOWN && `The first ${OUTPUTS_SHOWN} of ${outputs.length}.`
  const isCut = result.grid.steady && shownTests.length < result.tests.length
  const cut = isCut && ` At the first ${shownTests.length} test points.`
  return section('Outputs', (note || cut) && [note, cut], cards(figures, 'thirds'))
}
