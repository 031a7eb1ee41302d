import { locateEntry } from '@subspan/core'
import { column } from '@subspan/linalg'
import { rangeOf } from '../draw/axis'
import { chart, type PlotSeries } from '../draw/chart'
import { sequential } from '../draw/colour'
import { mapFrame, mapPoints } from '../draw/map'
import { curveLayout, fieldValues, locationOf, positions } from '../draw/mesh'
import { fieldImage } from '../draw/picture'
import type { Raster } from '../draw/raster'
import { spectrumChart } from '../draw/spectrum'
import { cards, figure, section } from '../page/blocks'
import { counted, formatCount, formatNumber } from '../page/format'
import type { Content, Html } from '../page/html'
import { type Context, varyingParameters } from './context'
import type { RomResult } from './shapes'

type Window = RomResult['windows'][number]

const WINDOWS_SHOWN = 4
const CHARTS_SHOWN = 24

/** The first and last windows and some between, each with the words that name it. */
function someWindows({ windows }: RomResult): { window: Window; index: number; suffix: string }[] {
  const count = Math.min(WINDOWS_SHOWN, windows.length)
  return Array.from({ length: count }, (_, i) => {
    const index = Math.round((i * (windows.length - 1)) / Math.max(1, count - 1))
    const suffix = windows.length > 1 ? `, window ${index + 1} of ${windows.length}` : ''
    return { window: windows[index], index, suffix }
  })
}

function singularValues(rom: RomResult): Content {
  const { windows } = rom
  const caption = 'A dot marks the last mode kept. The faster the fall, the fewer modes are needed.'
  if (windows.length === 1) {
    const [{ spectra }] = windows
    return spectra.length > 0 && figure('Singular values', spectrumChart(spectra), caption)
  }
  const shown = someWindows(rom)
  const cut =
    shown.length < windows.length && ` Shows ${shown.length} of the ${windows.length} time windows.`
  return windows[0].spectra.map(({ label }, i, { length }) => {
    const spectra = shown.flatMap(({ window, index }) =>
      window.spectra[i] ? [{ ...window.spectra[i], label: `window ${index + 1}` }] : [],
    )
    return figure(`Singular values${length > 1 ? ` of ${label}` : ''}`, spectrumChart(spectra), [
      caption,
      cut,
    ])
  })
}

/** For each field, the cells or nodes whose equations are sampled. */
function sampledIndices({ result: { fields, summary } }: Context, rows: Int32Array): number[][] {
  // The rows of a space-time residual run through the state once for each step.
  const entries = Array.from(rows, (row) => locateEntry(fields, row % summary.unknowns))
  return fields.map(({ name }) =>
    entries.flatMap((entry) => (entry?.field === name ? [entry.index] : [])),
  )
}

/** The first field of the full solution, at the kept time nearest to the end of a window. */
function backdrop({ result }: Context, { grid }: Window): Float64Array {
  const [field] = result.fields
  const { solution } = result.tests[0]
  if (!solution) return new Float64Array(field.count)
  const gaps = solution.frameTimes.map((time) =>
    Math.abs(time - grid.start - grid.steps * grid.step),
  )
  return fieldValues(column(solution.frames, gaps.indexOf(Math.min(...gaps))), field)
}

function samplesOnMap(context: Context, raster: Raster, window: Window, indices: number[][]): Html {
  const { geometry, fields } = context.result
  const [x, y] = [0, 1].map((axis) =>
    fields.flatMap(({ count }, field) => {
      const location = geometry && locationOf(geometry, count)
      if (!location) return []
      const places = positions(geometry, location, axis)
      return indices[field].map((index) => places[index])
    }),
  )
  const values = backdrop(context, window)
  const image = fieldImage(raster, values, sequential(rangeOf([values])), {
    label: 'The full solution',
    faint: true,
  })
  return mapFrame(raster, [image, mapPoints(raster, 'Sample points', { x, y })])
}

function samplesOnCurve(context: Context, window: Window, indices: number[][]): Html {
  const { geometry, fields } = context.result
  const layout = curveLayout(geometry, fields[0].count)
  const values = backdrop(context, window)
  const sampled = [...new Set(indices.flat())]
  const series: PlotSeries[] = [
    { label: 'full model', style: 'broad', colour: 'reference', ...layout.curve(values) },
    {
      label: 'samples',
      style: 'points',
      colour: 3,
      x: sampled.map((i) => layout.positions[i]),
      y: sampled.map((i) => values[i]),
    },
  ]
  return chart({ x: { label: layout.label }, y: { label: fields[0].name }, series })
}

function samples(context: Context, rom: RomResult): Content {
  const { pictures, result } = context
  return someWindows(rom).map(({ window, suffix }) => {
    if (!window.sampleRows) return undefined
    const raster = pictures.firstRaster()
    const indices = sampledIndices(context, window.sampleRows)
    return figure(
      `Sample points${suffix}`,
      raster
        ? samplesOnMap(context, raster, window, indices)
        : samplesOnCurve(context, window, indices),
      `Online it evaluates ${counted(window.sampleRows.length, 'equation')}; the state has ${formatCount(result.summary.unknowns)} unknowns.`,
    )
  })
}

/** The training and test points, over the first two parameters that vary. */
function parameterPoints({ result }: Context): Content {
  const varying = varyingParameters(result)
  if (varying.length < 2) return undefined
  const [across, up] = varying
  const sets = { training: result.train, test: result.tests.map(({ parameters }) => parameters) }
  const series = Object.entries(sets).map(
    ([label, points]): PlotSeries => ({
      label,
      style: 'points',
      x: points.map((point) => point[across]),
      y: points.map((point) => point[up]),
    }),
  )
  return figure(
    'Parameters',
    chart({ x: { label: across }, y: { label: up }, series }),
    varying.length > 2 && `The first two of the ${formatNumber(varying.length)} that vary.`,
  )
}

export function trainingSection(context: Context): Html {
  const models = context.result.roms.map((model, rom) =>
    context.choices.when({ rom }, [
      singularValues(model),
      samples(context, model),
      model.charts
        .slice(0, CHARTS_SHOWN)
        .map((each) => figure(each.title, chart(each), each.caption)),
    ]),
  )
  return section(
    'Basis and training',
    undefined,
    cards([models, parameterPoints(context)], 'thirds'),
  )
}
