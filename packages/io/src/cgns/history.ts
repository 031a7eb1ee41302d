import type { Logger } from '@subspan/core'
import { orderTimes, type TimeOrder, tellsTimes } from '../hdf5/time-order'

import type { CgnsNode } from './node'
import { locationOf } from './zone'

// "CGNS Standard Interface Data Structures", chapter 11.

const NONE = 'Null'

/** Which nodes of a zone belong to which step. */
export interface History {
  /** Lists of solutions with one for each step, such as those at points and those in cells. */
  readonly series: readonly (readonly (CgnsNode | undefined)[])[]
  /** The solutions that belong to no step, and so to all. */
  readonly constant: readonly CgnsNode[]
  /** The name of the coordinates at each step, if they move. */
  readonly coordinates: readonly string[]
}

/** The times of a base's steps, or else their iterations. */
export function stepValues(base: CgnsNode): number[] {
  const [data] = base.all('BaseIterativeData_t')
  const lists = ['TimeValues', 'IterationValues'].map((name) => [
    ...(data?.child(name)?.numbers() ?? []),
  ])
  return lists.find(tellsTimes) ?? []
}

/** The names of the zones that exist at a step, if they change. */
export function zonesAt(base: CgnsNode, step: number): string[] | undefined {
  const pointers = base.all('BaseIterativeData_t')[0]?.child('ZonePointers')
  const most = pointers?.array().shape.length === 3 ? pointers.array().shape[1] : 1
  const names = pointers?.texts().slice(step * most, (step + 1) * most)
  return names?.map((name) => name.slice(name.lastIndexOf('/') + 1))
}

export function historyOf(zone: CgnsNode, steps: number): History {
  const solutions = zone.all('FlowSolution_t')
  const [data] = zone.all('ZoneIterativeData_t')
  const pointers = data
    ?.all('DataArray_t')
    .filter(({ name }) => /^FlowSolution.*Pointers$/.test(name))
  const pointed = (pointers ?? []).map((list) =>
    list.texts().map((name) => (name === NONE || name === '' ? undefined : zone.need(name))),
  )
  const isPointed = new Set(pointed.flat())
  // Some writers give no pointers, or none for a second location, but a solution for each step.
  const implied = (['point', 'cell'] as const)
    .map((location) =>
      solutions.filter((one) => !isPointed.has(one) && locationOf(one) === location),
    )
    .filter(({ length }) => length === steps && steps > 1)
    .map((list) => list.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })))
  const series = [...pointed, ...implied]
  const inSeries = new Set(series.flat())
  return {
    series,
    constant: solutions.filter((one) => !inSeries.has(one)),
    coordinates: data?.child('GridCoordinatesPointers')?.texts() ?? [],
  }
}

export function solutionsAt({ series, constant }: History, step: number): CgnsNode[] {
  return [...new Set([...series.flatMap((list) => list[step] ?? []), ...constant])]
}

export function coordinatesAt({ coordinates }: History, step: number): string {
  const name = coordinates[step]
  return name && name !== NONE ? name : 'GridCoordinates'
}

/**
 * The steps at which there is a solution. Undefined for one state without a time.
 *
 * @param zonesChange - Whether each step has zones of its own.
 */
export function stepsOf(
  histories: readonly History[],
  values: readonly number[],
  zonesChange: boolean,
  logger: Logger,
): TimeOrder | undefined {
  const series = histories.flatMap((history) => history.series)
  const count = series.reduce((most, { length }) => Math.max(most, length), values.length)
  if (count === 0) return undefined
  if (values.length < count) logger.note('The file has no times, so its steps are counted from 0.')
  const all = Array.from({ length: count }, (_, step) => step)
  const solved = all.filter((step) => zonesChange || series.some((list) => list[step]))
  // A file that lists its past times but holds one solution holds the last.
  const steps = solved.length > 0 ? solved : [count - 1]
  const { times, indices } = orderTimes(
    steps.map((step) => (values.length < count ? step : values[step])),
    logger,
  )
  return { times, indices: indices.map((index) => steps[index]) }
}
