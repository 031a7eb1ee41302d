// Outputs that came with the runs, such as a solver's drag. They are fitted as further coordinates,
// so that their accuracy does not depend on the number of modes.
import { type Model, OUTPUTS, type TrainingRun, type Trajectory } from '@subspan/core'
import { column, type Matrix, matrix, norm, selectRows } from '@subspan/linalg'

/** output = mean + scale * coordinate. Plain data. */
export interface RecordedOutput {
  readonly name: string
  readonly mean: number
  readonly scale: number
}

const historyOf = ({ outputs }: TrainingRun, name: string): Float64Array =>
  outputs?.[name] as Float64Array

/** Those that the model cannot read from a state, each scaled to the size of these coordinates. */
export function recordedOutputs(
  model: Model,
  runs: readonly TrainingRun[],
  coordinates: readonly Matrix[],
): RecordedOutput[] {
  const isRecorded = (name: string): boolean => runs.every((run) => historyOf(run, name))
  return (OUTPUTS.of(model)?.() ?? [])
    .filter(({ name, entries }) => entries.length === 0 && isRecorded(name))
    .map(({ name }) => {
      const values = Float64Array.from(runs.flatMap((run) => [...historyOf(run, name)]))
      const mean = values.reduce((sum, value) => sum + value) / values.length
      const size = norm(Float64Array.from(coordinates, ({ data }) => norm(data)))
      const spread = norm(values.map((value) => value - mean))
      return { name, mean, scale: spread > 1e-12 * norm(values) && size > 0 ? spread / size : 1 }
    })
}

/** The coordinates of a run from its snapshot `first` on, with a further row for each output. */
export function appendOutputs(
  coordinates: Matrix,
  recorded: readonly RecordedOutput[],
  run: TrainingRun,
  first: number,
): Matrix {
  if (recorded.length === 0) return coordinates
  const { rows, cols } = coordinates
  const joined = matrix(rows + recorded.length, cols)
  for (let j = 0; j < cols; j++) {
    const target = column(joined, j)
    target.set(column(coordinates, j))
    for (const [k, { name, mean, scale }] of recorded.entries())
      target[rows + k] = (historyOf(run, name)[first + j] - mean) / scale
  }
  return joined
}

/** Takes the outputs' rows from a prediction, and keeps them for when they are read. */
export class OutputSplitter {
  private readonly wholes = new WeakMap<Matrix, Matrix>()

  constructor(private readonly recorded: readonly RecordedOutput[]) {}

  split(trajectory: Trajectory): Trajectory {
    if (this.recorded.length === 0) return trajectory
    const whole = trajectory.states
    const states = selectRows(whole, [...Array(whole.rows - this.recorded.length).keys()])
    this.wholes.set(states, whole)
    return { ...trajectory, states }
  }

  readers(): [name: string, along: (trajectory: Trajectory) => Float64Array][] {
    return this.recorded.map(({ name, mean, scale }, k) => [
      name,
      ({ states }) => {
        const { data } = selectRows(this.wholes.get(states) as Matrix, [states.rows + k])
        return data.map((value) => mean + scale * value)
      },
    ])
  }
}
