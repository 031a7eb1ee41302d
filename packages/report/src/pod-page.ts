import type { Field, Geometry } from '@subspan/core'
import { column, type Matrix } from '@subspan/linalg'
import { chart } from './draw/chart'
import { diverging } from './draw/colour'
import { fieldValues } from './draw/mesh'
import { colourMap, fieldCurve } from './draw/picture'
import { rasterise } from './draw/raster'
import { modeNumbers, spectrumChart } from './draw/spectrum'
import { isMappable } from './draw/view'
import { cards, figure, section, tiles, wholePage } from './page/blocks'
import { choices } from './page/choices'
import { formatCount, formatNumber } from './page/format'
import type { Content } from './page/html'

/** A decomposition of snapshots, as its page shows it. */
export interface PodSummary {
  readonly name: string
  readonly snapshots: number
  /** All that were computed, largest first: those of the kept modes, and any beyond. */
  readonly singularValues: Float64Array
  /** The sum of the squares of all singular values, if some are not listed. */
  readonly totalEnergy?: number
  /** The kept modes, one to a column. */
  readonly modes: Matrix
  /** @defaultValue one field, the whole of a mode */
  readonly fields?: readonly Field[]
  readonly geometry?: Geometry
}

const MODES_SHOWN = 6
const PIXELS = 130_000

/** The share of the energy that the first 1, 2, ... modes leave out, summed from the small end. */
function energyLeft({ singularValues, totalEnergy }: PodSummary): Float64Array {
  const listed = singularValues.reduce((sum, value) => sum + value * value, 0)
  const total = Math.max(listed, totalEnergy ?? 0)
  const left = new Float64Array(singularValues.length)
  let tail = total - listed
  for (let i = left.length - 1; i >= 0; i--) {
    left[i] = tail / total
    tail += singularValues[i] ** 2
  }
  return left
}

function leadingModes(pod: PodSummary): Content {
  const { modes, geometry, singularValues } = pod
  const fields = pod.fields ?? [{ name: 'value', offset: 0, stride: 1, count: modes.rows }]
  const mappable = geometry && fields.some(({ count }) => isMappable(geometry, count))
  const raster = mappable && rasterise(geometry, PIXELS)
  const { menus, when } = choices({
    field: { label: 'Field', options: fields.map(({ name }) => name), initial: 0 },
  })
  const panels = fields.map((field, index) => {
    const figures = Array.from({ length: Math.min(MODES_SHOWN, modes.cols) }, (_, j) => {
      const title = `Mode ${j + 1}`
      const values = fieldValues(column(modes, j), field)
      const picture =
        raster && isMappable(geometry, field.count)
          ? colourMap(raster, values, diverging(values), title)
          : fieldCurve(geometry, field, values)
      return figure(title, picture, `Singular value ${formatNumber(singularValues[j])}`)
    })
    return when({ field: index }, figures)
  })
  return [menus, cards(panels, 'thirds')]
}

/** The singular values, energy and leading modes of a POD, as one self-contained HTML page. */
export function renderPodPage(pod: PodSummary): string {
  const { name, snapshots, singularValues, modes } = pod
  const left = energyLeft(pod)
  const energy = chart({
    x: { label: 'modes kept' },
    y: { label: 'share of the energy left out', log: true },
    series: [
      {
        label: 'energy',
        style: 'line',
        x: modeNumbers(left),
        y: left.map((share) => share || Number.NaN),
      },
    ],
    rule: modes.cols,
  })
  return wholePage({ kind: 'POD', title: name }, [
    tiles([
      ['Unknowns', formatCount(modes.rows)],
      ['Snapshots', formatCount(snapshots)],
      ['Modes kept', formatCount(modes.cols)],
      ['Energy left out', formatNumber(left[modes.cols - 1] ?? 1, 3)],
    ]),
    cards([
      figure(
        'Singular values',
        spectrumChart([{ label: name, singularValues, kept: modes.cols }]),
        'The dashed line marks the last mode kept.',
      ),
      figure(
        'Energy',
        energy,
        'Its square root is the relative error of the best fit to the snapshots.',
      ),
    ]),
    section('Leading modes', undefined, leadingModes(pod)),
  ])
}
