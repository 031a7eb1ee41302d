import { type Model, OUTPUTS, type OutputHistories, type Trajectory } from '@subspan/core'
import { column, dot, gather } from '@subspan/linalg'

/** The model's outputs along a trajectory of full states. */
export function evaluateOutputs(model: Model, { times, states }: Trajectory): OutputHistories {
  const histories = (OUTPUTS.of(model)?.() ?? []).map((output) => {
    const values = new Float64Array(output.entries.length)
    const history = times.map((time, j) => {
      gather(column(states, j), output.entries, values)
      return 'weights' in output ? dot(output.weights, values) : output.evaluate(time, values)
    })
    return [output.name, history] as const
  })
  return Object.fromEntries(histories)
}
