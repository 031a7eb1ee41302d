import {
  fieldIndices,
  InputError,
  type LargeMatrix,
  MISSING_ENTRIES,
  type Model,
  matrixSourceOf,
  stateAt,
  suggest,
} from '@subspan/core'
import { columnRange, type Matrix, matrix, selectRows } from '@subspan/linalg'
import type { Prediction, ReducedModel } from '@subspan/study'
import { unknownsOf } from '@subspan/study/internal'
import type { Solution } from './solution-files'

/** The part of each prediction that is asked for. */
export interface View {
  /** The entries of a state that go into `states.npy`. */
  readonly entries?: Int32Array
  /** Rising. */
  readonly times?: Float64Array
  readonly end?: number
}

export interface ViewFlags {
  readonly field?: readonly string[]
  readonly times?: readonly number[]
  readonly end?: number
}

const FEW_ENTRIES = 2 ** 18

/** The components of a vector are adjacent at each place. */
function entriesOf({ fields, vectors = {} }: Model, name: string): number[] {
  const members = Object.hasOwn(vectors, name) ? vectors[name] : [name]
  const indices = members
    .flatMap((member) => fields.filter((field) => field.name === member))
    .map(fieldIndices)
  if (indices.length > 0) return [...indices[0].keys()].flatMap((i) => indices.map((own) => own[i]))
  throw new InputError(`The model has no field "${name}".`, {
    file: '--field',
    fix: suggest(name, [...Object.keys(vectors), ...fields.map((field) => field.name)]),
  })
}

/** The states of a run without the points of its mesh, and with NaN for what is missing. */
export function fieldsOnly(model: Model, states: LargeMatrix): LargeMatrix {
  const [rows, missing] = [unknownsOf(model), MISSING_ENTRIES.of(model)]
  if (rows === model.size && !missing) return states
  return {
    rows,
    cols: states.cols,
    readBlock(out, row, first) {
      matrixSourceOf(states).readBlock(out, row, first)
      for (const entry of missing?.filter((i) => i >= row && i < row + out.rows) ?? []) {
        for (let j = 0; j < out.cols; j++) out.data[entry - row + j * out.rows] = Number.NaN
      }
    },
  }
}

export function viewOf(model: Model, { field, times, end }: ViewFlags): View {
  const isKnown = (name: string): boolean => model.fields.some((own) => own.name === name)
  const names = field?.flatMap((name) => (isKnown(name) ? name : name.split(',')))
  const count = unknownsOf(model)
  const usual = count < model.size ? new Int32Array(count).map((_, i) => i) : undefined
  return {
    entries: names ? Int32Array.from(names.flatMap((name) => entriesOf(model, name))) : usual,
    times: times && Float64Array.from(new Set(times)).sort(),
    end,
  }
}

/** Those that are asked for, and that the run reached. */
function timesOf({ times, failure }: Prediction, view: View): Float64Array {
  const last = times[times.length - 1]
  if (view.times) return failure ? view.times.filter((time) => time <= last) : view.times
  if (view.end === undefined) return times
  const { end } = view
  const reaching = times.findIndex(
    (time) => time >= end - 1e-3 * ((last - times[0]) / times.length),
  )
  return reaching < 0 ? times : times.subarray(0, reaching + 1)
}

/** Rebuilt only as they are written, unless they are few. */
function statesOf(
  rom: ReducedModel,
  prediction: Prediction,
  times: Float64Array,
  entries?: Int32Array,
): LargeMatrix {
  const statesAt = (some: Float64Array): Matrix => {
    const whole = some.length > 0 ? rom.states(prediction, some) : matrix(rom.data.unknowns, 0)
    return entries ? selectRows(whole, entries) : whole
  }
  if (rom.data.unknowns * times.length <= FEW_ENTRIES) return statesAt(times)
  return {
    rows: entries?.length ?? rom.data.unknowns,
    cols: times.length,
    readBlock(out, row, first) {
      const width = Math.max(8, Math.ceil(FEW_ENTRIES / rom.data.unknowns))
      for (let j = 0; j < out.cols; j += width) {
        const part = columnRange(out, j, Math.min(out.cols, j + width))
        matrixSourceOf(statesAt(times.subarray(first + j, first + j + part.cols))).readBlock(
          part,
          row,
          0,
        )
      }
    },
  }
}

/** A prediction's times and outputs within a view. Between its own times they are linear. */
export function historiesWithin(prediction: Prediction, view: View): Omit<Solution, 'states'> {
  const times = timesOf(prediction, view)
  if (times === prediction.times) return { times, outputs: prediction.outputs }
  const outputs = Object.entries(prediction.outputs).map(([name, values]) => {
    const history = { times: prediction.times, states: matrix(1, values.length, values) }
    return [name, times.map((time) => stateAt(history, time)[0])]
  })
  return { times, outputs: Object.fromEntries(outputs) }
}

export function solutionWithin(
  rom: ReducedModel,
  prediction: Prediction,
  view: View,
): Required<Solution> {
  const { times, outputs } = historiesWithin(prediction, view)
  const states = statesOf(rom, prediction, times)
  const written = view.entries ? statesOf(rom, prediction, times, view.entries) : states
  return { times, outputs, states, written }
}
