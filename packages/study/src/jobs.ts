import type { Executor, Registry } from '@subspan/core'
import { throwIfAborted } from './simulation/abort'

/** One sort of work for executors. Workers find it by name, in the list in `node/job-kinds.ts`. */
export interface JobKind<Input, Result> {
  readonly name: string
  /** Its jobs name temporary files, which end with the process. */
  readonly transient?: boolean
  /** What a message calls one job. */
  label(input: Input): string
  /** Input and result are plain data. A job may run twice, even at once, so it writes files atomically. */
  run(
    registry: Registry,
    input: Input,
    onProgress: (share: number) => void,
    signal?: AbortSignal,
  ): Promise<Result>
  /** Arrays of a result that nothing else uses, which a thread may hand over without a copy. */
  movable?(result: Result): readonly Float64Array[]
}

/** Where work runs, and how it is stopped. */
export interface ExecutionOptions {
  /** @defaultValue one job after another, on this thread */
  readonly executor?: Executor
  /** Rejects the call with its reason. Work on this thread sees outside events between jobs. */
  readonly signal?: AbortSignal
}

interface RunJobsOptions<Result> extends ExecutionOptions {
  /** The label of the progress bar. */
  readonly title: string
  /** Gets each result as it arrives. None is kept here. */
  onResult(index: number, result: Result): void | Promise<void>
}

/** Runs one job for each input, under one progress bar. */
export async function runJobs<Input, Result>(
  registry: Registry,
  kind: JobKind<Input, Result>,
  inputs: readonly Input[],
  { executor, signal, title, onResult }: RunJobsOptions<Result>,
): Promise<void> {
  signal?.throwIfAborted()
  if (inputs.length === 0) return
  const bar = registry.services.progress.start(title)
  const shares = new Float64Array(inputs.length)
  let done = 0

  function onProgress(index: number, share: number): void {
    if (share <= shares[index]) return
    done += share - shares[index]
    shares[index] = share
    bar.update(done / inputs.length)
  }

  async function deliver(index: number, result: unknown): Promise<void> {
    await onResult(index, result as Result)
    onProgress(index, 1)
    signal?.throwIfAborted()
  }

  try {
    if (executor) {
      const jobs = inputs.map((input) => ({
        kind: kind.name,
        input,
        label: kind.label(input),
        transient: kind.transient,
      }))
      return await executor.run(jobs, { onProgress, onResult: deliver }, signal)
    }
    for (const [index, input] of inputs.entries()) {
      await throwIfAborted(signal)
      const report = (share: number): void => {
        onProgress(index, share)
        signal?.throwIfAborted()
      }
      await deliver(index, await kind.run(registry, input, report, signal))
    }
  } finally {
    bar.finish()
  }
}
