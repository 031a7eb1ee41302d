import { describeFailure } from '@subspan/core'
import { column } from '@subspan/linalg'
import { type Range, rangeOf } from '../draw/axis'
import { chart, type PlotSeries } from '../draw/chart'
import { diverging, sequential } from '../draw/colour'
import { alert, cards, figure, section } from '../page/blocks'
import { formatNumber } from '../page/format'
import { type Content, type Html, html } from '../page/html'
import type { Quantity } from '../scene/drawing'
import type { Frame } from '../scene/sheet'
import type { Context } from './context'
import type { SolutionExcerpt } from './shapes'

/** Test points and times are added, the latest times first, while they fit in these. */
const BUDGET = { characters: 3_000_000, pixels: 12_000_000 }
const DIFFERENCE = 'Reduced minus full'

/** One quantity of the full model and of each reduced model that got this far. */
interface Snapshot {
  readonly test: number
  readonly quantity: Quantity
  readonly full: Frame
  readonly reduced: readonly (Frame | undefined)[]
}

/** On the full model's mesh. */
function minus(reduced: Frame, full: Frame): Frame {
  return { ...full, values: reduced.values.map((value, i) => value - full.values[i]) }
}

/** Stands in for a reduced solution that stopped earlier: its last state, on a scale of its own. */
function notReached(
  { result, pictures }: Context,
  { test, quantity }: Snapshot,
  rom: number,
): Html {
  const { name, runs } = result.roms[rom]
  const { solution } = runs[test]
  const note = 'It stopped before this point.'
  if (!solution?.lastState) return figure(name, html`<p class="soft">${note}</p>`)
  const frame = pictures.frames(solution.lastState)(quantity)
  const title = `${name} at t = ${formatNumber(solution.times[solution.times.length - 1])}`
  const picture = pictures.draw(quantity, frame, sequential(rangeOf([frame.values])), title, rom)
  return figure(title, picture, `${note} This is its last saved state.`)
}

function beyondScale(values: Float64Array, [low, high]: Range): string | undefined {
  const [least, most] = rangeOf([values])
  if (Math.max(low - least, most - high) <= 0.05 * (high - low)) return undefined
  return `Runs off the scale: from ${formatNumber(least, 3)} to ${formatNumber(most, 3)}.`
}

function maps(context: Context, snapshot: Snapshot): Html {
  const { result, choices, pictures } = context
  const { quantity, full, reduced } = snapshot
  const colours = sequential(rangeOf([full.values]))
  const map = (title: string, frame: Frame, scale = colours): Html =>
    figure(
      title,
      pictures.draw(quantity, frame, scale, `${title}: ${quantity.name}`),
      beyondScale(frame.values, scale.range),
    )
  const models = result.roms.map(({ name }, rom) => {
    const frame = reduced[rom]
    if (!frame) return choices.when({ rom }, notReached(context, snapshot, rom))
    const difference = minus(frame, full)
    return choices.when({ rom }, [
      map(name, frame),
      map(DIFFERENCE, difference, diverging(difference.values)),
    ])
  })
  return cards([map('Full model', full), models], 'thirds')
}

function curves(context: Context, snapshot: Snapshot): Html {
  const { result, choices, pictures } = context
  const { quantity, full, reduced } = snapshot
  const curve = pictures.curve(quantity, full)
  const axes = { x: { label: curve.against }, y: { label: quantity.name } }
  const reference: PlotSeries = {
    ...curve,
    label: 'full model',
    style: curve.style === 'line' ? 'broad' : curve.style,
    colour: 'reference',
  }
  const models = result.roms.map(({ name }, rom) => {
    const frame = reduced[rom]
    if (!frame) {
      return choices.when({ rom }, [
        figure('Full model', chart({ ...axes, series: [reference] })),
        notReached(context, snapshot, rom),
      ])
    }
    const line = (of: Frame): PlotSeries => ({
      label: name,
      colour: rom,
      ...pictures.curve(quantity, of),
    })
    return choices.when({ rom }, [
      figure('Full and reduced', chart({ ...axes, series: [reference, line(frame)] })),
      figure(DIFFERENCE, chart({ ...axes, series: [line(minus(frame, full))] })),
    ])
  })
  return cards(models)
}

/** Every quantity of every model, at one test point and time. */
function moment(context: Context, test: number, time: number): Html {
  const { result, choices, pictures } = context
  const framesOf = (solution?: SolutionExcerpt) =>
    solution && time < solution.frames.cols
      ? pictures.frames(column(solution.frames, time))
      : undefined
  const full = framesOf(result.tests[test].solution)
  const reduced = result.roms.map(({ runs }) => framesOf(runs[test].solution))
  if (!full) return html``
  const panels = pictures.quantities.map((quantity, field) => {
    const snapshot = {
      test,
      quantity,
      full: full(quantity),
      reduced: reduced.map((of) => of?.(quantity)),
    }
    return choices.when({ field }, (pictures.isCurve(quantity) ? curves : maps)(context, snapshot))
  })
  return html`${panels}`
}

function momentsWithinBudget(context: Context): Content {
  const { result, choices, shownTests, pictures } = context
  const frames = result.tests[0].solution?.frames.cols ?? 0
  const times = Array.from({ length: frames }, (_, i) => frames - 1 - i)
  // The first test point through time, and the others at their ends, come before the rest.
  const rank = ({ test, time }: { test: number; time: number }): number =>
    test === 0 ? 0 : time === frames - 1 ? 1 : 2
  const wanted = shownTests
    .flatMap((test) => times.map((time) => ({ test, time })))
    .sort((a, b) => rank(a) - rank(b))
  const raster = pictures.firstRaster()
  const mapsEach = pictures.quantities.length * (1 + 2 * result.roms.length)
  const pixelsEach = raster ? raster.width * raster.height * mapsEach : 0
  let characters = 0
  return wanted.map(({ test, time }, done) => {
    const share = Math.max(characters / BUDGET.characters, (done * pixelsEach) / BUDGET.pixels)
    if (done > 0 && share + share / done > 1) {
      const note = 'This test point and time are left out, to keep the page small. Choose another.'
      return choices.when({ test, time }, html`<p class="card soft">${note}</p>`)
    }
    const content = moment(context, test, time)
    characters += content.markup.length
    return choices.when({ test, time }, content)
  })
}

export function solutionSection(context: Context): Html {
  const { result, choices, shownTests, pictures } = context
  const failures = result.roms.map(({ name, runs }, rom) =>
    shownTests.map((test) => {
      const { failure } = runs[test].summary
      return (
        failure &&
        choices.when({ rom, test }, alert(html`<b>${name}</b> ${describeFailure(failure)}.`))
      )
    }),
  )
  const note =
    pictures.firstRaster()?.closeUp &&
    'The maps show where the mesh is fine, without the far field.'
  return section('Solution', note, [failures, pictures.controls(), momentsWithinBudget(context)])
}
