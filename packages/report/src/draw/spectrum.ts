import type { Spectrum } from '@subspan/core'
import type { Html } from '../page/html'
import { chart, type PlotSeries } from './chart'

export const modeNumbers = (values: Float64Array): Float64Array => values.map((_, i) => i + 1)

/** Singular values over the largest. A dot marks the last one kept, and a rule a cut that all share. */
export function spectrumChart(spectra: readonly Spectrum[]): Html {
  const series = spectra.flatMap(({ label, singularValues, kept }, colour): PlotSeries[] => {
    const y = singularValues.map((value) => value / singularValues[0])
    return [
      { label, style: 'line', colour, x: modeNumbers(y), y },
      { label: '', style: 'points', colour, x: [kept], y: [y[kept - 1]] },
    ]
  })
  const cuts = new Set(spectra.map(({ kept }) => kept))
  return chart({
    x: { label: 'mode' },
    y: { label: 'singular value over the largest', log: true },
    series,
    rule: cuts.size === 1 ? spectra[0].kept : undefined,
  })
}
