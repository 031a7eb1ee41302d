import { posix } from 'node:path'
import type { ArrayEntry, DataFile, InputError, Logger } from '@subspan/core'
import { fieldEntry } from '../field-entry'
import {
  componentsOn,
  countedGrid,
  findGeometry,
  type Geometry,
  isGeometryName,
  sizeOfArray,
} from './geometry'
import type { Listed } from './list'
import { Clock, type Contents, findSeries, isTimeName, type State } from './series'
import { stepNames } from './step-names'
import { orderTimes } from './time-order'

/** A field that the names in a file suggest. */
interface Field {
  readonly name: string
  /** In the order of their times. */
  readonly states: readonly Pick<State, 'array' | 'step'>[]
  readonly times?: readonly number[]
  readonly note?: string
  /** Of a step that links to an absent file. */
  readonly error?: InputError
}

function isData(array: ArrayEntry): boolean {
  return sizeOfArray(array) > 1 && !isGeometryName(array.name) && !isTimeName(array.name)
}

function largest(sizes: readonly number[]): number {
  return sizes.reduce((most, size) => Math.max(most, size), 0)
}

/** The series of a file, unless an array outside them is larger: that is then its data. */
function dataSeries(arrays: readonly ArrayEntry[]): State[][] {
  const data = findSeries(arrays.filter(isData)).filter(([{ field }]) => !isGeometryName(field))
  // In a file with nothing else, what changes is the data, even if it is named x.
  const isBare = !arrays.some(isData)
  const series = isBare ? findSeries(arrays.filter((array) => sizeOfArray(array) > 1)) : data
  const members = new Set(series.flat().map(({ array }) => array))
  const others = arrays.filter((array) => isData(array) && !members.has(array))
  const sizes = series.map((states) => states.length * sizeOfArray(states[0].array))
  return largest(sizes) >= largest(others.map(sizeOfArray)) ? series : []
}

/** The shortest name that nothing else has: `p`, then `flow/p`, then the pattern. */
function nameOf([own]: State[], all: State[][], { arrays }: Contents): string {
  const namesOf = ({ field }: State): string[] => [posix.basename(field), field]
  const isFree = (name: string): boolean =>
    !arrays.has(`/${name}`) && all.every(([one]) => one === own || !namesOf(one).includes(name))
  return namesOf(own).find(isFree) ?? own.pattern.slice(1)
}

function brokenStep([{ pattern }]: State[], broken: readonly Listed[]): InputError | undefined {
  const isStep = (path: string): boolean =>
    stepNames(path).some((one) => `${pattern}/`.startsWith(`${one.pattern}/`)) ||
    stepNames(`${path}/_`).some((one) => pattern.startsWith(one.pattern.slice(0, -1)))
  return broken.find(({ path }) => isStep(path))?.error
}

function seriesFields(contents: Contents, broken: readonly Listed[], logger: Logger): Field[] {
  const all = dataSeries([...contents.arrays.values()])
  const clock = new Clock(contents)
  return all.map((states) => {
    const { times: given, note } = clock.timesOf(states)
    const { times, indices } = orderTimes(given, logger)
    const [name, error] = [nameOf(states, all, contents), brokenStep(states, broken)]
    return { name, states: indices.map((index) => states[index]), times, note, error }
  })
}

/** The fields of a file of one state, if its largest array is the mesh and so cannot be the data. */
function stateFields(contents: Contents): Field[] {
  const arrays = [...contents.arrays.values()]
  const mesh = arrays.filter(({ name }) => isGeometryName(name))
  const data = arrays.filter(isData)
  if (largest(data.map(sizeOfArray)) > largest(mesh.map(sizeOfArray))) return []
  const clock = new Clock(contents)
  const placed = data.filter(({ shape }) => findGeometry(mesh, shape))
  return placed.map((array) => {
    const [step, short] = [
      array.name.slice(0, array.name.lastIndexOf('/')),
      posix.basename(array.name),
    ]
    const time = clock.timeOf(array.name) ?? clock.timeOf(step) ?? clock.timeOf('')
    const isShared = placed.some((one) => one !== array && posix.basename(one.name) === short)
    const times = Number.isFinite(time) ? [Number(time)] : undefined
    return { name: isShared ? array.name.slice(1) : short, states: [{ array, step }], times }
  })
}

/** The coordinates of a state: those in its own step, or else any that fit. */
function geometryOf(field: Field, step: number, mesh: readonly ArrayEntry[]): Geometry | undefined {
  const state = field.states[step]
  const own = mesh.filter(({ name }) => name.startsWith(`${state.step}/`))
  return findGeometry(own, state.array.shape) ?? findGeometry(mesh, state.array.shape)
}

function layoutOf(field: Field, geometry?: Geometry): { count: number; components: number } {
  const { array } = field.states[0]
  const last = array.shape.length > 1 ? (array.shape.at(-1) ?? 1) : 1
  const components = (geometry && componentsOn(geometry, array.shape)) ?? (last <= 3 ? last : 1)
  return { count: sizeOfArray(array) / components, components }
}

function entryOf(field: Field, geometry?: Geometry, part?: string): ArrayEntry {
  const { name, states, times, note, error } = field
  const { type } = states[0].array
  const description = { name, type, times, note, part, ...layoutOf(field, geometry) }
  return fieldEntry({ ...description, location: 'point' }, (step) => {
    if (error) throw error
    return states[step].array.read()
  })
}

/**
 * The fields of a file with a group or dataset for each step, and their coordinates.
 *
 * @param broken - Links that lead nowhere.
 */
export function describeSteps(
  contents: Contents,
  broken: readonly Listed[],
  logger: Logger,
): DataFile {
  const series = seriesFields(contents, broken, logger)
  const fields = series.length > 0 ? series : stateFields(contents)
  const data = new Set(fields.flatMap(({ states }) => states.map(({ array }) => array)))
  const mesh = [...contents.arrays.values()].filter(
    (one) => isGeometryName(one.name) && !data.has(one),
  )
  const geometries = fields.map((field) => geometryOf(field, 0, mesh))
  const domain = geometries.findIndex(Boolean)
  if (domain < 0) return { entries: fields.map((field) => entryOf(field)) }
  // A field on other points than the first is a part of its own.
  const parts = fields.map(({ name }, k) =>
    geometries[k]?.count === geometries[domain]?.count ? undefined : name,
  )
  return {
    entries: fields.map((field, k) => entryOf(field, geometries[k], parts[k])),
    grid({ part, time } = {}) {
      const field = fields[parts.indexOf(part)] ?? fields[domain]
      const step = Math.max(0, field.times?.indexOf(time ?? Number.NaN) ?? 0)
      return geometryOf(field, step, mesh)?.grid() ?? countedGrid(layoutOf(field).count)
    },
  }
}
