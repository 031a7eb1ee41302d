import { encodeStates, loadOutputs, type ProjectedOutput, projectOutputs } from '@subspan/basis'
import {
  columnsBetween,
  continueTimes,
  InputError,
  type ParameterValues,
  POLYNOMIAL,
  type Projection,
  type ProjectionSetting,
  type ProjectionTraining,
  type Provider,
  type ReducedSystem,
  SURROGATE,
  type Surrogate,
  type TimeGrid,
  type TrainedProjection,
  withinKey,
} from '@subspan/core'
import { type Backend, fromColumns } from '@subspan/linalg'
import * as z from 'zod'
import { appendOutputs, OutputSplitter, type RecordedOutput, recordedOutputs } from './recorded'

/** A fitted surrogate, as a saved model holds it. */
interface TrainedSurrogate extends TrainedProjection {
  /** The parameters, in the order of the surrogate's points. */
  readonly names: readonly string[]
  /** Where a prediction is saved. */
  readonly times: Float64Array
  readonly fitted: unknown
  /** Those that need not be read from full states. */
  readonly outputs?: readonly ProjectedOutput[]
  /** Those that came with the runs. They are fitted as further coordinates. */
  readonly recorded?: readonly RecordedOutput[]
}

/** Outputs are projected if that costs less than reading them from full states this many times. */
const PAYBACK_PREDICTIONS = 100

/** Projected outputs cannot follow a non-affine parameter, or an offset that moves. */
function paysToProject({ model, basis, runs }: ProjectionTraining, times: Float64Array): boolean {
  const { parameters, initialStateParameters = Object.keys(parameters) } = model
  const fixed = [
    ...(POLYNOMIAL.of(model)?.nonAffineParameters ?? []),
    ...(basis.offset === 'initial' ? initialStateParameters : []),
  ]
  const varies = (name: string): boolean =>
    runs.some((run) => run.parameters[name] !== runs[0].parameters[name])
  return !fixed.some(varies) && basis.modes.cols ** 2 <= PAYBACK_PREDICTIONS * times.length
}

/** The snapshots from a window's start up to the first at or beyond its end. Its runs reach further. */
function snapshotsFor(
  times: Float64Array,
  start: number,
  end: number,
  step: number,
): [first: number, after: number] {
  const slack = 1e-6 * step
  const first = Math.max(
    0,
    times.findIndex((time) => time >= start - slack),
  )
  const last = times.findIndex((time) => time >= end - slack)
  return [first, last < 0 ? times.length : last + 1]
}

function requireWithin(times: Float64Array, end: number): void {
  if (continueTimes(times, end).length === times.length) return
  throw new InputError(
    `This surrogate cannot forecast beyond its data, which end at ${times.at(-1)}.`,
    {
      fix: 'Use dmd or operator-inference.',
    },
  )
}

const endOf = ({ start, steps, step }: TimeGrid): number => start + steps * step

/** The saved times, with the asked ones that lie between them. */
function withAsked(saved: Float64Array, asked: Float64Array = new Float64Array()): Float64Array {
  const [first, last] = [saved[0], saved[saved.length - 1]]
  const isNew = (time: number): boolean =>
    time > first &&
    time < last &&
    !saved.some((own) => Math.abs(own - time) <= 1e-12 * (last - first))
  const more = asked.filter(isNew)
  return more.length > 0 ? Float64Array.from([...saved, ...more]).sort() : saved
}

function pointOf(names: readonly string[], values: ParameterValues): Float64Array {
  return Float64Array.from(names, (name) => values[name])
}

function train(
  linalg: Backend,
  surrogate: Surrogate,
  training: ProjectionTraining,
): TrainedSurrogate {
  const { model, basis, runs, grid, integrator } = training
  const names = Object.keys(model.parameters)
  const end = endOf(grid)
  if (surrogate.cannotForecast) requireWithin(runs[0].times, end)
  const [first, after] = snapshotsFor(runs[0].times, grid.start, end, grid.step)
  const coordinates = runs.map((run) =>
    encodeStates(linalg, basis, columnsBetween(run.states, first, after), run),
  )
  const recorded = recordedOutputs(model, runs, coordinates)
  const data = {
    points: fromColumns(runs.map(({ parameters }) => pointOf(names, parameters))),
    times: runs[0].times.slice(first, after),
    coordinates: runs.map((run, k) => appendOutputs(coordinates[k], recorded, run, first)),
  }
  const times = continueTimes(data.times, end)
  const outputs = paysToProject(training, times)
    ? projectOutputs(linalg, training, basis, times)
    : []
  const fitted = surrogate.fit(data, integrator)
  return { names, times, fitted, outputs, ...(recorded.length > 0 && { recorded }) }
}

function load(
  linalg: Backend,
  surrogate: Surrogate,
  { names, times: saved, fitted, outputs = [], recorded = [] }: TrainedSurrogate,
  { model, integrator, grid, askedTimes }: ProjectionSetting,
): ReducedSystem {
  if (surrogate.cannotForecast) requireWithin(saved, endOf(grid))
  const times = withAsked(continueTimes(saved, endOf(grid)), askedTimes)
  // Projected outputs may hold a table over the saved times.
  const reader = loadOutputs(linalg, model, times === saved ? outputs : [])
  const splitter = new OutputSplitter(recorded)
  const predict = surrogate.load(fitted, integrator)
  let point: Float64Array
  return {
    setParameters(values) {
      point = pointOf(names, values)
      reader.setParameters(values)
    },
    outputs: new Map([...(reader.outputs ?? []), ...splitter.readers()]),
    solve: () => splitter.split(predict(point, times)),
  }
}

function asProjection(linalg: Backend, surrogate: Surrogate): Projection<TrainedSurrogate> {
  return {
    honours: [],
    oneShot: true,
    followsGrid: true,
    train: (training) => train(linalg, surrogate, training),
    load: (trained, setting) => load(linalg, surrogate, trained, setting),
  }
}

const options = z.strictObject({
  method: SURROGATE.part.default('interpolation').describe('What is fitted to the coordinates.'),
})

/** Through this a surrogate is trained, saved and loaded as any other reduced model is. */
export const surrogateProjection: Provider<Projection, typeof options> = {
  id: 'surrogate',
  summary: 'Fits a surrogate to the snapshots, and never evaluates the equations.',
  options,
  handlesConstraint: true,
  withoutRate: true,
  create: async ({ method }, { linalg, registry }) =>
    asProjection(linalg, await withinKey(['method'], () => registry.create(SURROGATE, method))),
}
