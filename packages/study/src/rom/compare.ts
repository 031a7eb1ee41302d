import { decode, encode } from '@subspan/basis'
import type { ErrorHistory, Errors, Field, Simulation } from '@subspan/core'
import {
  type Backend,
  columnRange,
  columnsOf,
  distance,
  dot,
  type Matrix,
  norm,
} from '@subspan/linalg'
import { type Prediction, spansOf } from './prediction'
import type { ReducedModel } from './reduced-model'

export interface Comparison {
  readonly error: Errors
  readonly history: ErrorHistory
  /** The largest norm of the coordinates of the full solution's best fit. */
  readonly largestFit: number
}

/** For each field, the squared norm at each saved time of a - b, or of a alone. */
function squares(fields: readonly Field[], a: Matrix, b?: Matrix): Float64Array[] {
  return fields.map(({ offset, stride, count }) =>
    Float64Array.from({ length: (b ?? a).cols }, (_, j) => {
      let sum = 0
      for (let i = 0, k = j * a.rows + offset; i < count; i++, k += stride) {
        const difference = b ? a.data[k] - b.data[k] : a.data[k]
        sum += difference * difference
      }
      return sum
    }),
  )
}

function overFields(series: readonly Float64Array[]): Float64Array {
  return series[0].map((_, j) => series.reduce((sum, values) => sum + values[j], 0))
}

/** Relative where the reference is not zero, else absolute. */
function ratio(error: number, reference: number): number {
  return Math.sqrt(reference > 0 ? error / reference : error)
}

/** The squared error of the best fit at each saved time, and the largest norm of its coordinates. */
function bestFit(
  linalg: Backend,
  rom: ReducedModel,
  full: Simulation,
): { projection: Float64Array; largestFit: number } {
  const { windows } = rom.data
  const run = rom.variables.convert(full)
  const projection = new Float64Array(full.times.length)
  let largestFit = 0
  const ends = windows.map(({ grid }) => grid.start + grid.steps * grid.step)
  for (const { window, start, end } of spansOf(full.times, ends)) {
    const { basis } = windows[window]
    const states = columnRange(full.states, start, end)
    const coordinates = encode(linalg, basis, columnRange(run.states, start, end), run)
    const fitted = rom.variables.toStates(decode(linalg, basis, coordinates, run), full.parameters)
    projection.set(overFields(squares(rom.model.fields, states, fitted)), start)
    for (const fit of columnsOf(coordinates)) largestFit = Math.max(largestFit, norm(fit))
  }
  return { projection, largestFit }
}

/** The errors of the outputs, and those of the guess: what the solve gained over not solving. */
function steadyErrors(
  rom: ReducedModel,
  prediction: Prediction,
  full: Simulation,
): Pick<Errors, 'outputs' | 'guess'> {
  const outputErrors = ({ outputs }: Prediction): Record<string, number | null> => {
    const errors = Object.entries(full.outputs).map(([name, [exact]]) => {
      const error = ratio((outputs[name][0] - exact) ** 2, exact ** 2)
      return [name, Number.isFinite(error) ? error : null]
    })
    return Object.fromEntries(errors)
  }
  const guess = rom.guessOf(prediction)
  const exact = full.states.data
  return {
    outputs: outputErrors(prediction),
    ...(guess && {
      guess: {
        relative: ratio(distance(rom.states(guess).data, exact) ** 2, dot(exact, exact)),
        outputs: outputErrors(guess),
      },
    }),
  }
}

/** The errors of a prediction at the full model's saved times, between which it is interpolated linearly. */
export function compare(
  linalg: Backend,
  rom: ReducedModel,
  prediction: Prediction,
  full: Simulation,
): Comparison {
  const { fields } = rom.model
  const { grid } = rom.data.case.rom
  const finished = prediction.status === 'ok'
  const reached = (prediction.times.at(-1) ?? Number.NEGATIVE_INFINITY) + 1e-6 * grid.step
  const times = finished ? full.times : full.times.filter((time) => time <= reached)
  const reference = squares(fields, full.states)
  const miss = squares(fields, full.states, rom.states(prediction, times))
  const { projection, largestFit } = bestFit(linalg, rom, full)
  const [wholeReference, wholeMiss] = [reference, miss].map(overFields)

  const total = (series: Float64Array): number =>
    series.subarray(grid.steady ? 0 : 1).reduce((sum, value) => sum + value, 0)
  const overall = (error: Float64Array, size: Float64Array): number | null =>
    finished ? ratio(total(error), total(size)) : null
  const overTime = (error: Float64Array, size: Float64Array): Float64Array =>
    times.map((_, j) => ratio(error[j], size[j]))
  const byField = <T>(measure: (error: Float64Array, size: Float64Array) => T): Record<string, T> =>
    Object.fromEntries(fields.map(({ name }, f) => [name, measure(miss[f], reference[f])]))
  return {
    error: {
      relative: overall(wholeMiss, wholeReference),
      projection: ratio(total(projection), total(wholeReference)),
      fields: byField(overall),
      ...(grid.steady && steadyErrors(rom, prediction, full)),
    },
    history: {
      times,
      relative: overTime(wholeMiss, wholeReference),
      projection: overTime(projection, wholeReference),
      fields: byField(overTime),
    },
    largestFit,
  }
}
