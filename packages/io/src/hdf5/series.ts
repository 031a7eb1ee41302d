import { posix } from 'node:path'
import type { ArrayEntry } from '@subspan/core'
import { sizeOfArray } from './geometry'
import type { Hdf5Node } from './node'
import { type StepName, stepNames } from './step-names'
import { tellsTimes } from './time-order'

const TIME =
  /^(t|times?|time_?(values?|stamps?)|(physical|simulation|sim|current|solution|flow)[_ -]?time)$/i
const MOST_COMPONENTS = 3

export interface State extends StepName {
  readonly array: ArrayEntry
}

/** The numeric datasets and the objects of a file, by path. The root's is empty. */
export interface Contents {
  readonly arrays: ReadonlyMap<string, ArrayEntry>
  readonly nodes: ReadonlyMap<string, Hdf5Node>
}

export function isTimeName(path: string): boolean {
  return TIME.test(posix.basename(path))
}

function isSeries(states: readonly State[]): boolean {
  const [{ step, array }] = states
  if (states.length < 2) return false
  if (step !== array.name) return true
  const mayBeComponents = states.length <= MOST_COMPONENTS && states.every((one) => one.isDoubtful)
  return !mayBeComponents && states.every((one) => `${one.array.shape}` === `${array.shape}`)
}

/** Datasets whose paths differ in the number of a step alone, in the order of those numbers. */
export function findSeries(arrays: Iterable<ArrayEntry>): State[][] {
  const readings = [...arrays].map((array) =>
    stepNames(array.name).map((name): State => ({ ...name, array })),
  )
  const byPattern = new Map<string, State[]>()
  for (const state of readings.flat()) {
    const states = byPattern.get(state.pattern) ?? []
    states.push(state)
    byPattern.set(state.pattern, states)
  }
  const valid = new Map([...byPattern].filter(([, states]) => isSeries(states)))
  const chosen = new Set(
    readings.map((own) => own.find(({ pattern }) => valid.has(pattern))?.pattern),
  )
  return [...valid]
    .filter(([pattern]) => chosen.has(pattern))
    .map(([, states]) => states.sort((a, b) => a.number - b.number))
}

/** Finds the times that a file gives for its steps. */
export class Clock {
  /** The datasets with the name of a time, by their group. */
  private readonly datasets = new Map<string, ArrayEntry>()

  constructor(private readonly contents: Contents) {
    for (const [path, array] of contents.arrays) {
      if (isTimeName(path)) this.datasets.set(path.slice(0, path.lastIndexOf('/')), array)
    }
  }

  /** From an attribute of this object, or a dataset of one value in it. */
  timeOf(path: string): number | undefined {
    const node = this.contents.nodes.get(path)
    const name = node?.attributeNames.find(isTimeName)
    const value = name === undefined ? undefined : node?.attribute(name)
    if (typeof value === 'string') return Number.parseFloat(value)
    if (value?.length === 1) return value[0]
    const array = this.datasets.get(path)
    return array && sizeOfArray(array) === 1 ? array.read()[0] : undefined
  }

  /** The time of each state, and a note where it rests on the names or their order. */
  timesOf(states: readonly State[]): { times: number[]; note?: string } {
    const own = states.map(({ array, step }) => this.timeOf(array.name) ?? this.timeOf(step))
    if (tellsTimes(own)) return { times: own }
    const [first, last] = [states[0].step, states[states.length - 1].step]
    const range = `The states are ${first} to ${last}`
    const lists = [...this.datasets.values()].filter((one) => sizeOfArray(one) === states.length)
    const list = lists.find(({ name }) => first.startsWith(posix.dirname(name))) ?? lists[0]
    const listed = [...(list?.read() ?? [])]
    if (list && tellsTimes(listed))
      return { times: listed, note: `${range}, at the times in ${list.name}.` }
    const times = states.map(({ number }) => number)
    return { times, note: `${range}; the numbers in these names are taken as their times.` }
  }
}
