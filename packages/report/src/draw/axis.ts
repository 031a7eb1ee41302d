import { scaleLinear } from 'd3-scale'
import { formatNumber } from '../page/format'
import { type Content, type Html, html } from '../page/html'

export type Range = readonly [low: number, high: number]

export interface Scale {
  /** 0 at the low end and 1 at the high end. */
  share(value: number): number
  readonly ticks: readonly { readonly share: number; readonly text: string }[]
}

/** The range of the finite values above `floor`; low exceeds high if there is none. */
export function rangeOf(lists: readonly ArrayLike<number>[], floor = -Infinity): Range {
  let low = Infinity
  let high = -Infinity
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i]
      if (!(value > floor && value < Infinity)) continue
      if (value < low) low = value
      if (value > high) high = value
    }
  }
  return [low, high]
}

/** Opens out a range that is empty, or a single value to within rounding. */
export function opened([low, high]: Range): Range {
  if (low > high) return [0, 1]
  if (high - low > 1e-12 * Math.abs(high)) return [low, high]
  const margin = 0.1 * Math.abs(high) || 1
  return [low - margin, high + margin]
}

export interface TickOptions {
  /** About how many ticks. */
  readonly count?: number
  /** Widen the range to round values. */
  readonly round?: boolean
  /** Tick whole numbers only. */
  readonly whole?: boolean
}

export function linearScale(range: Range, { count = 4, round, whole }: TickOptions = {}): Scale {
  const scale = scaleLinear().domain(opened(range))
  if (round) scale.nice(2 * count)
  const [low, high] = scale.domain()
  const share = (value: number): number => (value - low) / (high - low)
  const values = scale.ticks(count).filter((value) => !whole || Number.isInteger(value))
  return {
    share,
    ticks: values.map((value) => ({ share: share(value), text: formatNumber(value, 14) })),
  }
}

/** Covers whole decades, so that there are always ticks. */
export function logScale([least, most]: Range, count = 5): Scale {
  const low = least <= most ? Math.floor(Math.log10(least)) : -1
  const high = least <= most ? Math.max(low + 1, Math.ceil(Math.log10(most))) : 0
  const share = (value: number): number => (Math.log10(value) - low) / (high - low)
  const stride = Math.ceil((high - low) / count)
  const values: number[] = []
  for (let power = high; power >= low; power -= stride) {
    values.push(10 ** power)
    if (high - low === 1 && power < high) values.push(2 * 10 ** power, 5 * 10 ** power)
  }
  const text = (value: number): string =>
    value !== 1 && (low < -3 || high > 4)
      ? value.toExponential(0).replace('e+', 'e')
      : formatNumber(value)
  return { share, ticks: values.map((value) => ({ share: share(value), text: text(value) })) }
}

const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`

export function horizontalTicks({ ticks }: Scale): Html {
  const labels = ticks.map(
    ({ share, text }) => html`<span style="left:${percent(share)}">${text}</span>`,
  )
  return html`<div class="x-ticks">${labels}</div>`
}

/** Ticks are HTML, not SVG, so that they keep their size while the plot stretches to any width. */
export function withAxes(x: Scale, y: Scale, area: Content): Html {
  const width = Math.max(0, ...y.ticks.map(({ text }) => text.length)) + 1.5
  const labels = y.ticks.map(
    ({ share, text }) => html`<span style="bottom:${percent(share)}">${text}</span>`,
  )
  return html`<div class="y-ticks" style="width:${width}ch">${labels}</div>${area}${horizontalTicks(x)}`
}
