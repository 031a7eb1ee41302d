import type { Field, Geometry, GriddedFields, Model } from '@subspan/core'
import { column, type Matrix } from '@subspan/linalg'
import { rangeOf } from './draw/axis'
import { chart } from './draw/chart'
import { diverging, sequential } from './draw/colour'
import { modeNumbers, spectrumChart } from './draw/spectrum'
import { cards, figure, section, tiles, wholePage } from './page/blocks'
import { choices } from './page/choices'
import { formatCount, formatNumber } from './page/format'
import type { Content } from './page/html'
import { Pictures, type ViewerOptions } from './scene/pictures'

/** A decomposition of snapshots, as its page shows it. */
export interface PodSummary {
  readonly name: string
  readonly snapshots: number
  /** All that were computed, largest first: those of the kept modes, and any beyond. */
  readonly singularValues: Float64Array
  /** The sum of the squares of all singular values, if some are not listed. */
  readonly totalEnergy?: number
  /** The kept modes, one to a column. Entries that have no value are NaN. */
  readonly modes: Matrix
  /** @defaultValue one field, the whole of a mode */
  readonly fields?: readonly Field[]
  readonly vectors?: Model['vectors']
  readonly geometry?: Geometry
  /** The same fields on a mesh of any cells, in place of `geometry`. */
  readonly mesh?: GriddedFields
}

const MODES_SHOWN = 6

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

function leadingModes(pod: PodSummary, viewerScript?: () => string): Content {
  const { modes, singularValues } = pod
  const fields = pod.fields ?? [{ name: 'value', offset: 0, stride: 1, count: modes.rows }]
  const missing = new Int32Array(modes.rows)
    .map((_, i) => i)
    .filter((i) => modes.cols > 0 && Number.isNaN(modes.data[i]))
  // A mode of the points is no shape, so all are drawn on the mesh as it is.
  const mesh = pod.mesh && {
    ...pod.mesh,
    fields: pod.mesh.fields.filter(({ isGeometry }) => !isGeometry),
  }
  const count = Math.min(MODES_SHOWN, modes.cols)
  const pictures = new Pictures({ ...pod, fields, mesh, missing }, count, viewerScript)
  const { quantities } = pictures
  const { menus, when } = choices({
    field: { label: 'Field', options: quantities.map(({ name }) => name), initial: 0 },
  })
  const shown = Array.from({ length: count }, (_, j) => pictures.frames(column(modes, j)))
  const panels = quantities.map((quantity, field) => {
    const figures = shown.map((frameOf, j) => {
      const title = `Mode ${j + 1}`
      const frame = frameOf(quantity)
      const isMagnitude = quantity.components.length > 1
      const colours = isMagnitude ? sequential(rangeOf([frame.values])) : diverging(frame.values)
      const picture = pictures.draw(quantity, frame, colours, title)
      return figure(title, picture, `Singular value ${formatNumber(singularValues[j])}`)
    })
    return when({ field }, figures)
  })
  return [menus, pictures.controls(), cards(panels, 'thirds'), pictures.scripts()]
}

/** The singular values, energy and leading modes of a POD, as one self-contained HTML page. */
export function renderPodPage(pod: PodSummary, { viewerScript }: ViewerOptions = {}): string {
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
    section('Leading modes', undefined, leadingModes(pod, viewerScript)),
  ])
}
