import type { Executor, Registry, Simulation, SimulationTask } from '@subspan/core'
import { serialExecutor } from './simulate'
import { warnOfUnstableStep } from './step-limit'

/** Keeps full-model results between studies. */
export interface SimulationCache {
  get(task: SimulationTask): Promise<Simulation | undefined>
  set(task: SimulationTask, result: Simulation): Promise<void>
}

export interface SweepOptions {
  /** @defaultValue one run after another, on this thread */
  readonly executor?: Executor
  readonly cache?: SimulationCache
  /** Rejects the call with its reason. Work on this thread sees outside events between runs. */
  readonly signal?: AbortSignal
}

/** Runs what the cache lacks, storing each result as it arrives, so that an interrupted sweep resumes. */
export async function sweep(
  registry: Registry,
  tasks: readonly SimulationTask[],
  options: SweepOptions = {},
): Promise<Simulation[]> {
  const { signal, cache, executor = serialExecutor(registry, signal) } = options
  signal?.throwIfAborted()
  const { logger, progress } = registry.services
  const results: Simulation[] = []
  const missing: number[] = []
  for (const [index, task] of tasks.entries()) {
    const stored = await cache?.get(task)
    if (stored) results[index] = stored
    else missing.push(index)
  }
  if (missing.length < tasks.length)
    logger.note(
      `${tasks.length - missing.length} of ${tasks.length} full-model runs come from the cache.`,
    )
  if (missing.length === 0) {
    warnOfUnstableStep(logger, results)
    return results
  }

  const bar = progress.start(
    `Full model, ${missing.length} ${missing.length === 1 ? 'run' : 'runs'}`,
  )
  const shares = new Float64Array(missing.length)
  let done = 0
  const onProgress = (slot: number, share: number): void => {
    if (share <= shares[slot]) return
    done += share - shares[slot]
    shares[slot] = share
    bar.update(done / missing.length)
  }
  try {
    await executor.run(
      missing.map((index) => tasks[index]),
      {
        onProgress,
        async onResult(slot, result) {
          results[missing[slot]] = result
          await cache?.set(tasks[missing[slot]], result)
          onProgress(slot, 1)
          signal?.throwIfAborted()
        },
      },
    )
  } finally {
    bar.finish()
  }
  warnOfUnstableStep(logger, results)
  return results
}
