import { InputError } from '@subspan/core'
import { parseNumber } from '../bytes/number'
import type { ZoneHeader } from './zone-header'

/** What is kept of a zone while its values are not. */
export interface ZoneOutline extends ZoneHeader {
  /** Equal for zones with the same points and cells. */
  readonly gridKey: string
}

export interface Steps {
  readonly times?: readonly number[]
  /** The zones of each step, by their position in the file. */
  readonly zones: readonly (readonly number[])[]
  /** What was assumed, as part of a sentence. */
  readonly remark?: string
}

function grouped(
  positions: readonly number[],
  timeOf: (k: number) => number,
): Map<number, number[]> {
  const groups = new Map<number, number[]>()
  for (const k of positions) {
    if (!groups.has(timeOf(k))) groups.set(timeOf(k), [])
    groups.get(timeOf(k))?.push(k)
  }
  return new Map([...groups].sort(([a], [b]) => a - b))
}

/** A zone without a time, or of strand 0 among zones of strands, is static: it belongs to every time. */
function bySolutionTime(zones: readonly ZoneOutline[], hasGrid: boolean): Steps | undefined {
  const hasStrands = zones.some(({ strand = 0 }) => strand > 0)
  const isStatic = (k: number): boolean =>
    zones[k].time === undefined || (hasStrands && zones[k].strand === 0)
  const all = [...zones.keys()]
  const groups = grouped(
    all.filter((k) => !isStatic(k)),
    (k) => zones[k].time ?? 0,
  )
  if (groups.size === 0) return undefined
  const isSame = (a: number, b: number): boolean =>
    hasGrid && zones[a].gridKey === zones[b].gridKey && zones[a].strand === zones[b].strand
  // A zone that only lends its grid to the others is no part of the domain.
  const [first] = groups.values()
  const fixed = all.filter(
    (k) =>
      isStatic(k) && !first.some((other) => hasGrid && zones[other].gridKey === zones[k].gridKey),
  )
  const steps = [...groups.values()].map((group) =>
    group
      .filter((k) => groups.size === 1 || !group.some((later) => later > k && isSame(k, later)))
      .sort((a, b) => (zones[a].strand ?? 0) - (zones[b].strand ?? 0)),
  )
  const left = zones.length - fixed.length - steps.flat().length
  return {
    times: [...groups.keys()],
    zones: steps.map((step) => [...fixed, ...step]),
    ...(left > 0 && {
      remark: `of zones with the same grid and time the later, leaving out ${left}`,
    }),
  }
}

/** The least number of zones after which the keys repeat to the end. */
function periodOf(keys: readonly string[]): number | undefined {
  const period = keys.indexOf(keys[0], 1)
  const repeats = period > 0 && keys.every((key, k) => key === keys[k % period])
  return repeats ? period : undefined
}

/** From titles such as "t = 0.5" or "0.5 s", if they rise. */
function timesInTitles(titles: readonly (string | undefined)[]): number[] | undefined {
  const pattern = /^(?:(?:.*\W)?(?:t|time)\s*[=:]?\s*)?([-+]?[\d.]+(?:[ed][-+]?\d+)?)\s*s?$/i
  const times = titles.map(
    (title) => parseNumber(pattern.exec(title ?? '')?.[1] ?? '') ?? Number.NaN,
  )
  const rise = times.every((time, k) => (k === 0 ? Number.isFinite(time) : time > times[k - 1]))
  return rise ? times : undefined
}

function byRepeatedGrid(zones: readonly ZoneOutline[]): Steps | undefined {
  const period = periodOf(zones.map(({ gridKey }) => gridKey))
  if (!period) return undefined
  if (zones.length % period > 0) {
    throw new InputError(`The zones repeat in sets of ${period}, but the last set is not whole.`, {
      fix: 'Remove the last set, or give each zone its SOLUTIONTIME.',
    })
  }
  const steps = [...grouped([...zones.keys()], (k) => Math.floor(k / period)).values()]
  const times = timesInTitles(steps.map(([k]) => zones[k].title))
  return {
    times: times ?? [...steps.keys()],
    zones: steps,
    remark: `zones that repeat a grid as its times, ${times ? 'from their titles' : 'numbered from 0'}`,
  }
}

/** Whether the zones of a file are blocks of one domain, times, or both. */
export function stepsOf(zones: readonly ZoneOutline[], hasGrid: boolean): Steps {
  const timed = bySolutionTime(zones, hasGrid)
  if (timed && timed.zones.length > 1) return timed
  // Some programs give every zone the time 0.
  return byRepeatedGrid(zones) ?? timed ?? { zones: [[...zones.keys()]] }
}
