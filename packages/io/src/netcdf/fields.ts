import { type ArrayEntry, type DataFile, type Logger, lazy } from '@subspan/core'
import { fieldEntry } from '../field-entry'
import { orderTimes, type TimeOrder, tellsTimes } from '../hdf5/time-order'
import { allocate, elementCount } from '../limits'
import {
  coordinatesAmong,
  gridOf,
  isAxis,
  isTime,
  isTimeName,
  namedIn,
  type Space,
  spaceOf,
} from './coordinates'
import { lastName, textOf, type Variable } from './variable'

const COMPONENT_NAME = /^(n?_?comp(onent)?s?|n?_?dims?|vec(tor)?|xyz?|spatial)$/i

/** A variable with a time, and what its other axes are. */
interface Series {
  readonly variable: Variable
  /** -1 for one state, whose time is a scalar coordinate. */
  readonly timeAxis: number
  readonly clock?: Variable
  readonly components: number
  readonly space: Space
}

function seriesOf(variable: Variable, variables: readonly Variable[]): Series | undefined {
  const { dimensions, entry } = variable
  if (!dimensions.some(Boolean) && !variable.attribute('coordinates')) return undefined
  const clockOf = (name: string): Variable | undefined => {
    const along = variables.filter((one) => name && `${one.dimensions}` === name)
    const axis = along.find(isAxis)
    return axis && isTime(axis) ? axis : along.find((one) => isTimeName(one.entry.name))
  }
  const timeAxes = [...dimensions.keys()].filter(
    (axis) => clockOf(dimensions[axis]) || isTimeName(dimensions[axis]),
  )
  const timeAxis = timeAxes.find((axis) => entry.shape[axis] > 1) ?? timeAxes[0] ?? -1
  const named = namedIn(variable, 'coordinates')
  const isMoment = (one: Variable): boolean =>
    one.entry.shape.length === 0 && named.includes(lastName(one.entry.name)) && isTime(one)
  const clock = timeAxis < 0 ? variables.find(isMoment) : clockOf(dimensions[timeAxis])
  const axes = [...dimensions.keys()].filter((axis) => axis !== timeAxis)
  if ((timeAxis < 0 && !clock) || axes.length === 0 || entry.shape.includes(0)) return undefined
  const last = axes[axes.length - 1]
  const isVector =
    axes.length > 1 && entry.shape[last] <= 3 && COMPONENT_NAME.test(lastName(dimensions[last]))
  const space = spaceOf(variable, isVector ? axes.slice(0, -1) : axes, variables)
  return { variable, timeAxis, clock, components: isVector ? entry.shape[last] : 1, space }
}

function timesOf(
  clock: Variable | undefined,
  steps: number,
  logger: Logger,
): TimeOrder & { note?: string } {
  const given = [...(clock?.entry.read().subarray(0, steps) ?? [])]
  if (!clock || given.length < steps || !tellsTimes(given)) {
    const indices = Array.from({ length: steps }, (_, k) => k)
    const lack = clock ? `"${clock.entry.name}" has gaps or does not vary` : 'The file has no times'
    return { times: indices, indices, note: `${lack}, so the states are counted 0, 1, 2, ...` }
  }
  const units = textOf(clock, 'units')
  return { ...orderTimes(given, logger), ...(units && { note: `Times are in ${units}.` }) }
}

/** Reads the state at an index of the time axis. */
function stateReader({ variable: { entry }, timeAxis }: Series): (index: number) => Float64Array {
  const steps = entry.shape[timeAxis] ?? 1
  const inner = elementCount(entry.shape.slice(timeAxis + 1))
  const size = elementCount(entry.shape) / steps
  // Where time is not the slowest axis, every state is spread over the whole variable.
  const whole = lazy(() => entry.read())
  return (index) => {
    const state = allocate(size)
    if (size === inner && entry.readRange) {
      entry.readRange(index * size, state)
      return state
    }
    const values = whole()
    for (let at = 0; at < size; at += inner) {
      for (let i = 0; i < inner; i++) state[at + i] = values[at * steps + index * inner + i]
    }
    return state
  }
}

function entryOf(series: Series, order: ReturnType<typeof timesOf>, part?: string): ArrayEntry {
  const { variable, timeAxis, components, space } = series
  const { name, type, readRange } = variable.entry
  const { times, indices, note } = order
  const count = elementCount(space.sizes)
  const state = stateReader(series)
  const entry = fieldEntry(
    { name, type, location: 'point', count, components, times, part, note },
    (step) => state(indices[step]),
  )
  const isAsStored = timeAxis <= 0 && indices.every((index, step) => index === step)
  return isAsStored && readRange ? { ...entry, readRange } : entry
}

function spaceName({ dimensions, sizes }: Space): string {
  return dimensions.map((name, axis) => lastName(name) || sizes[axis]).join(' x ')
}

/**
 * An entry for each variable, in their order: a field of points if it has a time, and else the array
 * itself. The largest space is the domain; fields on others, as on staggered grids, have parts.
 */
export function describeVariables(variables: readonly Variable[], logger: Logger): DataFile {
  const coordinates = coordinatesAmong(variables)
  const all = variables.map((one) => (coordinates.has(one) ? undefined : seriesOf(one, variables)))
  const spaces = all.flatMap((series) => series?.space ?? [])
  const [domain] = spaces.toSorted((a, b) => elementCount(b.sizes) - elementCount(a.sizes))
  const partOf = (space: Space): string | undefined =>
    spaceName(space) === spaceName(domain) ? undefined : spaceName(space)

  const orders = new Map<string, TimeOrder>()
  const entries = all.map((series, k) => {
    if (!series) return variables[k].entry
    const steps = series.variable.entry.shape[series.timeAxis] ?? 1
    const key = `${steps} ${series.clock?.entry.name}`
    const order = orders.get(key) ?? timesOf(series.clock, steps, logger)
    orders.set(key, order)
    return entryOf(series, order, partOf(series.space))
  })
  if (!spaces.some((space) => space.coordinates.some(Boolean))) return { entries }
  return {
    entries,
    grid: ({ part } = {}) => gridOf(spaces.find((space) => partOf(space) === part) ?? domain),
  }
}
