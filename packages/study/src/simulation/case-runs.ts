import { describeFailure, type Registry } from '@subspan/core'
import { column } from '@subspan/linalg'
import type { Case } from '../case/resolve'
import type { FullRun, Simulation } from '../results/simulation'
import { describeParameters } from './describe'
import { type SweepOptions, sweep } from './sweep'

/** The full model's runs at a case's training and test points. */
export interface CaseRuns<Run extends FullRun = Simulation> {
  readonly train: readonly Run[]
  readonly test: readonly Run[]
}

/** The full model failed at a point that the study cannot do without. */
export class FullModelError extends Error {
  override readonly name: string = 'FullModelError'

  constructor(readonly simulation: FullRun & Required<Pick<FullRun, 'failure'>>) {
    const point = describeParameters(simulation.parameters)
    const { failure } = simulation
    super(
      `The full model${point && ` at ${point}`} ${describeFailure(failure)}${failure.summary ? '' : '.'}`,
    )
  }
}

export function requireFinished(run: FullRun): void {
  if (run.failure) throw new FullModelError({ ...run, failure: run.failure })
}

/**
 * The state that a case's spin-up ends in; undefined if it has none.
 *
 * @throws FullModelError if the spin-up does not finish.
 */
export async function spunUpState(
  registry: Registry,
  { model, spinUp }: Case,
  options: SweepOptions = {},
): Promise<Float64Array | undefined> {
  if (!spinUp) return undefined
  registry.services.logger.note('Spinning up.')
  const [result] = await sweep(registry, [{ model, ...spinUp, parameters: {} }], options)
  requireFinished(result)
  return column(result.states, result.states.cols - 1).slice()
}
