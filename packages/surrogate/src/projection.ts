import { encodeStates, loadOutputs, type ProjectedOutput, projectOutputs } from '@subspan/basis'
import {
  columnsBetween,
  InputError,
  type ParameterValues,
  POLYNOMIAL,
  type Projection,
  type ProjectionTraining,
  type Provider,
  SURROGATE,
  type Surrogate,
  type TrainedProjection,
  withinKey,
} from '@subspan/core'
import { type Backend, fromColumns } from '@subspan/linalg'
import * as z from 'zod'

/** A fitted surrogate, as a saved model holds it. */
interface TrainedSurrogate extends TrainedProjection {
  /** The parameters, in the order of the surrogate's points. */
  readonly names: readonly string[]
  /** Where a prediction is saved. */
  readonly times: Float64Array
  readonly fitted: unknown
  /** Those that need not be read from full states. */
  readonly outputs?: readonly ProjectedOutput[]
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

/** The times of the data, continued at their last spacing until they reach `end`. */
function timesUpTo(times: Float64Array, end: number): Float64Array {
  if (times.length < 2) return times
  const last = times[times.length - 1]
  const step = last - times[times.length - 2]
  const more = Math.max(0, Math.ceil((end - last) / step - 1e-3))
  return Float64Array.from(
    { length: times.length + more },
    (_, j) => times[j] ?? last + (j + 1 - times.length) * step,
  )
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
  if (timesUpTo(times, end).length === times.length) return
  throw new InputError(
    `This surrogate cannot forecast beyond its data, which end at ${times.at(-1)}.`,
    {
      fix: 'Use dmd or operator-inference.',
    },
  )
}

function asProjection(linalg: Backend, surrogate: Surrogate): Projection<TrainedSurrogate> {
  const pointOf = (names: readonly string[], values: ParameterValues): Float64Array =>
    Float64Array.from(names, (name) => values[name])
  return {
    honours: [],
    oneShot: true,
    train(training) {
      const { model, basis, runs, grid, integrator } = training
      const names = Object.keys(model.parameters)
      const end = grid.start + grid.steps * grid.step
      if (surrogate.cannotForecast) requireWithin(runs[0].times, end)
      const [first, after] = snapshotsFor(runs[0].times, grid.start, end, grid.step)
      const data = {
        points: fromColumns(runs.map(({ parameters }) => pointOf(names, parameters))),
        times: runs[0].times.slice(first, after),
        coordinates: runs.map((run) =>
          encodeStates(linalg, basis, columnsBetween(run.states, first, after), run),
        ),
      }
      const times = timesUpTo(data.times, end)
      const outputs = paysToProject(training, times)
        ? projectOutputs(linalg, training, basis, times)
        : []
      return { names, times, fitted: surrogate.fit(data, integrator), outputs }
    },
    load({ names, times, fitted, outputs = [] }, { model, integrator }) {
      const reader = loadOutputs(linalg, model, outputs)
      const predict = surrogate.load(fitted, integrator)
      let point: Float64Array
      return {
        setParameters(values) {
          point = pointOf(names, values)
          reader.setParameters(values)
        },
        outputs: reader.outputs,
        solve: () => predict(point, times),
      }
    },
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
