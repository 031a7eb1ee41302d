import { InputError, type Job, type Registry } from '@subspan/core'
import type { JobKind } from '../jobs'
import { BASIS_JOB } from '../rom/basis-workers'
import { PREDICTION_JOB } from '../rom/predict-table'
import { SOLVER_JOB } from '../runs/solver-job'
import { SIMULATION_JOB } from '../simulation/sweep'

/** Every kind of job that a worker can run. */
const JOB_KINDS: readonly JobKind<never, unknown>[] = [
  SIMULATION_JOB,
  BASIS_JOB,
  PREDICTION_JOB,
  SOLVER_JOB,
]

/** How a job ended, as plain data: copying an InputError would strip it of its class and details. */
export type Outcome =
  | { readonly result: unknown }
  | { readonly problem: string; readonly details: InputError['details'] }

/** Runs a job in a worker. A fault of the user's is an outcome; any other error is thrown. */
export async function performJob(
  registry: Registry | Promise<Registry>,
  { kind, input }: Pick<Job, 'kind' | 'input'>,
  onProgress: (share: number) => void,
): Promise<Outcome> {
  try {
    const ready = await registry
    const known = JOB_KINDS.find(({ name }) => name === kind)
    if (!known) throw new Error(`There is no kind of job "${kind}".`)
    return { result: await known.run(ready, input as never, onProgress) }
  } catch (error) {
    if (InputError.is(error)) return { problem: error.problem, details: error.details }
    throw error
  }
}

/** The memory of an outcome that a thread may hand over. Parts of a larger buffer are copied. */
export function movableBuffers({ kind }: Pick<Job, 'kind'>, outcome: Outcome): ArrayBufferLike[] {
  if ('problem' in outcome) return []
  const arrays = JOB_KINDS.find(({ name }) => name === kind)?.movable?.(outcome.result) ?? []
  return arrays.flatMap(({ buffer, byteLength }) =>
    byteLength === buffer.byteLength ? [buffer] : [],
  )
}

/** @throws InputError if the job did. */
export function resultOf(outcome: Outcome): unknown {
  if ('problem' in outcome) throw new InputError(outcome.problem, outcome.details)
  return outcome.result
}
