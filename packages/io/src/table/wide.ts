import { InputError } from '@subspan/core'
import { excerpt } from '../bytes/number'
import { cellNumber } from './cells'
import { listNames } from './columns'
import { rises } from './number-header'

// Tables with a column for each snapshot, whose headings say which.

export interface WideLayout {
  /** Rising. They only count the snapshots where the headings give no times. */
  readonly times: readonly number[]
  readonly isCounted: boolean
  /** For each quantity, its column at each time, as positions among the headings. */
  readonly quantities: ReadonlyMap<string, readonly number[]>
  /** Whether the headings are mere numbers or numbered names, which could as well stand for places. */
  readonly isBare: boolean
  readonly description: string
}

interface Label {
  readonly quantity: string
  /** What tells the snapshot from the others: `t=0.1`, `Re=100`. */
  readonly snapshot: string
  readonly time?: number
}

const NUMBER = '[+-]?(?:\\d+[.,]?\\d*|\\.\\d+)(?:e[+-]?\\d+)?'
const TIME_SETTING = new RegExp(`^(?:t|time) ?= ?(${NUMBER}) ?\\[?[a-zµ]*\\]?$`, 'i')
const NUMBERED = /^(\D*?)[ _-]?(\d+(?:\.\d+)?)(\D*)$/
const SNAPSHOT_WORD = /^(t|time|step|snap|snapshot|run|case|frame|state|sample)$/i

function numberIn(text: string): number | undefined {
  return cellNumber(text, text.includes(',') ? 'comma' : 'point')
}

/** COMSOL's `p (Pa) @ t=0.1, Re=100`, and `p_t=0.1` or `Re=100` alone. */
function settingLabel(heading: string): Label | undefined {
  const [, quantity, snapshot] =
    /^([^@]*)@(.+)$/.exec(heading) ??
    /^([^=]*)[ _(]((?:t|time) ?=[^()]+)\)?$/i.exec(heading) ??
    /^()([\w.]+ ?=.+)$/.exec(heading) ??
    []
  if (snapshot === undefined) return undefined
  return { quantity: quantity.trim() || 'state', snapshot: snapshot.trim() }
}

/** Gives the labels their times, if nothing but the time differs among them. */
function withTimes(labels: readonly Label[]): readonly Label[] {
  const settings = labels.map(({ snapshot }) => snapshot.split(/;\s*|,\s+/))
  const others = settings.map((parts) => parts.filter((part) => !TIME_SETTING.test(part)).join())
  if (new Set(others).size > 1) return labels
  return labels.map((label, k) => {
    const time = settings[k].map((part) => TIME_SETTING.exec(part)?.[1]).find(Boolean)
    return { ...label, time: time === undefined ? undefined : numberIn(time) }
  })
}

/** Headings such as `0.1`, or one name with numbers: `t0`, `Re100`. Not `u1`, `u2` and `u3`. */
function numberedLabels(headings: readonly string[]): Label[] | undefined {
  const numbers = headings.map((heading) => numberIn(heading.replace(/(?<=\d) ?s$/, '')))
  if (numbers.every((number) => Number.isFinite(number))) {
    const areTimes = rises(numbers as number[])
    return headings.map((snapshot, k) => ({
      quantity: 'state',
      snapshot,
      time: areTimes ? numbers[k] : undefined,
    }))
  }
  const parts = headings.map((heading) => NUMBERED.exec(heading) ?? [])
  const [, stem, , tail] = parts[0]
  if (headings.length < 2 || !stem || parts.some((part) => part[1] !== stem || part[3] !== tail))
    return undefined
  const mayBeComponents = parts.every((part) => Number(part[2]) <= 3) && parts.length <= 3
  if (stem.endsWith(':') || (mayBeComponents && !SNAPSHOT_WORD.test(stem))) return undefined
  const isTime = /^(t|time)$/.test(stem)
  const quantity = SNAPSHOT_WORD.test(stem) || !/^\w+$/.test(stem) ? 'state' : stem
  return headings.map((snapshot, k) => ({
    quantity,
    snapshot,
    time: isTime ? Number(parts[k][2]) : undefined,
  }))
}

function arrange(labels: readonly Label[], isBare: boolean): WideLayout {
  const hasTimes = labels.every(({ time }) => Number.isFinite(time))
  const keyOf = ({ time, snapshot }: Label): number | string => (hasTimes ? Number(time) : snapshot)
  const found = new Map<string, Map<number | string, number>>()
  for (const [k, label] of labels.entries()) {
    const columns = found.get(label.quantity) ?? new Map()
    // COMSOL repeats a time at an event, and the later state wins.
    found.set(label.quantity, columns.set(keyOf(label), k))
  }
  const keys = [...new Set(labels.map(keyOf))]
  if (hasTimes) keys.sort((a, b) => Number(a) - Number(b))
  const columnsOf = (quantity: string): number[] =>
    keys.map((key) => {
      const column = found.get(quantity)?.get(key)
      if (column !== undefined) return column
      throw new InputError(
        `${excerpt(quantity)} has no column for ${hasTimes ? 't=' : ''}${key}.`,
        {
          fix: 'Export every quantity for the same times or parameters.',
        },
      )
    })
  const repeats = labels.length > keys.length * found.size ? ' (of two alike, the later)' : ''
  const list = listNames(keys.map(String))
  return {
    times: keys.map((key, k) => (hasTimes ? Number(key) : k)),
    quantities: new Map([...found.keys()].map((quantity) => [quantity, columnsOf(quantity)])),
    isBare,
    isCounted: !hasTimes,
    description: hasTimes
      ? `the headings as the times ${list}${repeats}`
      : `${list} as snapshots, numbered from 0${repeats}`,
  }
}

/** Undefined unless the headings of the data name snapshots. */
export function wideLayout(headings: readonly string[]): WideLayout | undefined {
  if (headings.length === 0) return undefined
  const settings = headings.map(settingLabel)
  const labelled = settings.filter((label) => label !== undefined)
  if (labelled.length === headings.length) return arrange(withTimes(labelled), false)
  if (labelled.length > 1 && labelled.some(({ snapshot }) => snapshot.includes('='))) {
    const odd = headings[settings.indexOf(undefined)]
    throw new InputError(
      `Other columns are headed by a time or a parameter, but ${excerpt(odd)} is not.`,
      { fix: 'Remove that column, or head it x, y or z if it is a coordinate.' },
    )
  }
  const numbered = numberedLabels(headings)
  return numbered && arrange(numbered, true)
}
