import type { DeferredTrajectory, ParameterValues, Trajectory } from '@subspan/core'
import { column, matrix } from '@subspan/linalg'
import type { OnlineWindow } from './online-window'
import type { OutputReader } from './outputs'
import { type Histories, joinWindows, onDemand, type Prediction, type Writable } from './prediction'
import type { Start } from './start'

/** All of a prediction that is timed. */
export type Solution = Omit<Prediction, 'seconds' | 'warnings' | 'trust'>

export interface OnlineModel {
  readonly start: Start
  readonly windows: readonly OnlineWindow[]
  readonly outputsAlong: OutputReader
  /** Whether a stabilizer limits the decoded states. */
  readonly limits: boolean
}

/** Runs the windows in turn, up to the first that fails. */
export function solve(online: OnlineModel, parameters: ParameterValues): Solution {
  online.start.prepare(parameters)
  const runs: (Trajectory | DeferredTrajectory)[] = []
  let state = online.start.coordinates
  let stepsBefore = 0
  let limited = 0
  let timeParallel: Trajectory['timeParallel']
  let failure: Trajectory['failure']
  for (const window of online.windows) {
    const part = window.run(parameters, state)
    runs.push(part)
    if ('expand' in part) {
      state = part.last
    } else {
      timeParallel = part.timeParallel
      limited += part.limited ?? 0
      failure = part.failure && { ...part.failure, step: stepsBefore + part.failure.step }
      if (failure) break
      const { cols, data } = part.states
      state = cols === 1 ? data : column(part.states, cols - 1)
    }
    stepsBefore += window.steps
  }
  // No spreads: they would take longer than a small steady solve.
  const solution = historiesOf(online, parameters, runs) as Writable<Solution>
  solution.parameters = parameters
  solution.status = failure?.status ?? 'ok'
  if (failure) solution.failure = failure
  solution.iterations = runs.reduce((sum, { iterations }) => sum + iterations, 0)
  if (online.limits) solution.limited = limited
  if (timeParallel) solution.timeParallel = timeParallel
  return solution
}

function historiesOf(
  { start, outputsAlong }: OnlineModel,
  parameters: ParameterValues,
  runs: readonly (Trajectory | DeferredTrajectory)[],
): Histories {
  const writeOut = (): Histories => {
    const coordinates = runs.map((part) => ('expand' in part ? part.expand() : part))
    const times = joinWindows(coordinates.map((part) => part.times))
    return { times, coordinates, outputs: outputsAlong(parameters, coordinates) }
  }
  if (!runs.some((part) => 'expand' in part)) return writeOut()
  return onDemand(() => {
    // Another prediction may have moved the outputs' offset since.
    start.prepare(parameters)
    return writeOut()
  })
}

export function guessOf(
  { start, outputsAlong }: OnlineModel,
  { failure: _, ...prediction }: Prediction,
): Prediction | undefined {
  const { parameters } = prediction
  const { guess } = prediction.coordinates[0]
  if (!guess) return undefined
  start.prepare(parameters)
  const times = new Float64Array(1)
  const coordinates = [{ times, states: matrix(guess.length, 1, guess), iterations: 0 }]
  const outputs = outputsAlong(parameters, coordinates)
  return { ...prediction, status: 'ok', times, coordinates, outputs, iterations: 0 }
}
