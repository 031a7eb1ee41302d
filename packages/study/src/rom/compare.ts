import { decodeStates, encodeStates } from '@subspan/basis'
import { columnBlocks, columnsBetween, type Field, readMatrix } from '@subspan/core'
import { type Backend, columnsOf, distance, dot, type Matrix, matrix, norm } from '@subspan/linalg'
import { fieldSquare, noVariationErrors, variationErrors } from '../errors/variation'
import type { FullRun } from '../results/simulation'
import type { ErrorHistory, RunErrors } from '../results/study'
import { comparableStates } from './missing'
import { type Prediction, spansOf } from './prediction'
import type { ReducedModel } from './reduced-model'

/** The errors of a prediction, overall and at each saved time. */
export interface Comparison {
  readonly error: RunErrors
  readonly history: ErrorHistory
  /** The largest norm of the coordinates of the full solution's best fit. */
  readonly largestFit: number
}

/** For each field, puts in `sums` from `first` on the squared norm of each column of a - b, or of a. */
function squares(
  fields: readonly Field[],
  sums: readonly Float64Array[],
  first: number,
  a: Matrix,
  b?: Matrix,
): void {
  for (const [f, field] of fields.entries()) {
    for (let j = 0; j < (b ?? a).cols; j++) sums[f][first + j] = fieldSquare(field, j, a, b)
  }
}

function overFields(series: readonly Float64Array[]): Float64Array {
  return series[0].map((_, j) => series.reduce((sum, values) => sum + values[j], 0))
}

/** Relative where the reference is not zero, else absolute. */
function ratio(error: number, reference: number): number {
  return Math.sqrt(reference > 0 ? error / reference : error)
}

/** Squared norms, for each field at each saved time. */
interface Squares {
  readonly reference: Float64Array[]
  /** Of the prediction's error, and of the best fit's. */
  readonly miss: Float64Array[]
  readonly unfitted: Float64Array[]
  readonly largestFit: number
}

/** Goes through the full run once, a block at a time. The prediction covers the given times. */
function measure(
  linalg: Backend,
  rom: ReducedModel,
  prediction: Prediction,
  full: FullRun,
  times: Float64Array,
): Squares {
  const {
    model: { fields },
    data: { windows },
    variables,
  } = rom
  const { parameters, states } = full
  const series = (length: number): Float64Array[] => fields.map(() => new Float64Array(length))
  const [reference, unfitted, miss] = [states.cols, states.cols, times.length].map(series)
  const start = variables.fromStates(matrix(states.rows, 1, full.initialState), parameters)
  const origin = { initialState: start.data }
  let largestFit = 0
  for (const span of spansOf(
    full.times,
    windows.map(({ grid }) => grid.start + grid.steps * grid.step),
  )) {
    const { basis } = windows[span.window]
    for (const { block, first } of columnBlocks(columnsBetween(states, span.start, span.end))) {
      const at = span.start + first
      const coordinates = encodeStates(
        linalg,
        basis,
        variables.fromStates(block, parameters),
        origin,
      )
      const fitted = variables.toStates(
        decodeStates(linalg, basis, coordinates, origin),
        parameters,
      )
      for (const fit of columnsOf(coordinates)) largestFit = Math.max(largestFit, norm(fit))
      squares(fields, reference, at, block)
      squares(fields, unfitted, at, block, fitted)
      const reached = times.subarray(at, at + block.cols)
      if (reached.length > 0)
        squares(fields, miss, at, block, comparableStates(rom, prediction, reached))
    }
  }
  return { reference, miss, unfitted, largestFit }
}

/** The errors of the outputs, and those of the guess: what the solve gained over not solving. */
function steadyErrors(
  rom: ReducedModel,
  prediction: Prediction,
  full: FullRun,
): Pick<RunErrors, 'outputs' | 'guess'> {
  const outputErrors = ({ outputs }: Prediction): Record<string, number | null> => {
    const errors = Object.entries(full.outputs).map(([name, [exact]]) => {
      const error = ratio((outputs[name]?.[0] - exact) ** 2, exact ** 2)
      return [name, Number.isFinite(error) ? error : null]
    })
    return Object.fromEntries(errors)
  }
  const guess = rom.guessOf(prediction)
  const exact = readMatrix(full.states).data
  return {
    outputs: outputErrors(prediction),
    ...(guess && {
      guess: {
        relative: ratio(distance(comparableStates(rom, guess).data, exact) ** 2, dot(exact, exact)),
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
  full: FullRun,
): Comparison {
  const { fields } = rom.model
  const { grid } = rom.data.case.rom
  const finished = prediction.status === 'ok'
  const reached = (prediction.times.at(-1) ?? Number.NEGATIVE_INFINITY) + 1e-6 * grid.step
  const times = finished ? full.times : full.times.filter((time) => time <= reached)
  const { reference, miss, unfitted, largestFit } = measure(linalg, rom, prediction, full, times)
  const [wholeReference, wholeMiss, projection] = [reference, miss, unfitted].map(overFields)

  const total = (series: Float64Array): number =>
    series.subarray(grid.steady ? 0 : 1).reduce((sum, value) => sum + value, 0)
  const overall = (error: Float64Array, size: Float64Array): number | null =>
    finished ? ratio(total(error), total(size)) : null
  const overTime = (error: Float64Array, size: Float64Array): Float64Array =>
    times.map((_, j) => ratio(error[j], size[j]))
  const byField = <T>(use: (error: Float64Array, size: Float64Array) => T): Record<string, T> =>
    Object.fromEntries(fields.map(({ name }, f) => [name, use(miss[f], reference[f])]))
  const { spread = [] } = rom.data.training
  const snapshots = times.length - (grid.steady ? 0 : 1)
  const worstAt = (j: number): number =>
    variationErrors(spread, { miss: miss.map((series) => series[j]), snapshots: 1 }).worst ?? 0
  return {
    error: {
      ...(finished
        ? variationErrors(spread, { miss: miss.map(total), snapshots })
        : noVariationErrors(spread)),
      relative: overall(wholeMiss, wholeReference),
      projection: ratio(total(projection), total(wholeReference)),
      fields: byField(overall),
      ...(grid.steady && steadyErrors(rom, prediction, full)),
    },
    history: {
      times,
      ...(spread.length > 0 && { worst: times.map((_, j) => worstAt(j)) }),
      relative: overTime(wholeMiss, wholeReference),
      projection: overTime(projection, wholeReference),
      fields: byField(overTime),
    },
    largestFit,
  }
}
