import { availableParallelism } from 'node:os'
import { MessageChannel, type MessagePort } from 'node:worker_threads'
import {
  type Executor,
  InputError,
  type InputErrorDetails,
  type Logger,
  type Registry,
  type Simulation,
  type SimulationTask,
} from '@subspan/core'
import { simulate } from '../simulation/simulate'

export interface ThreadOptions {
  /** A module whose default export is the result of `simulationWorker`. */
  readonly worker: URL
  /** Handed to the worker's registry factory; it must survive structured cloning. */
  readonly setup?: unknown
  /** @defaultValue the number of cores */
  readonly jobs?: number
  /** Gets the workers' warnings. */
  readonly logger?: Logger
}

interface Job {
  readonly task: SimulationTask
  readonly setup: unknown
  readonly port: MessagePort
}

type Notice = { readonly share: number } | { readonly warning: string }
type Reply =
  | { readonly result: Simulation }
  | { readonly problem: string; readonly details: InputErrorDetails }

const PROGRESS_STEP = 0.01

/** Runs full models on worker threads. */
export function threadExecutor({
  worker,
  setup,
  jobs = availableParallelism(),
  logger,
}: ThreadOptions): Executor {
  return {
    async run(tasks, listener) {
      const { Piscina } = await import('piscina')
      const threads = Math.max(1, Math.min(jobs, tasks.length))
      const pool = new Piscina<Job, Reply>({
        filename: worker.href,
        minThreads: threads,
        maxThreads: threads,
      })

      async function runOne(task: SimulationTask, index: number): Promise<void> {
        const { port1, port2 } = new MessageChannel()
        port1.on('message', (notice: Notice) => {
          if ('share' in notice) listener.onProgress(index, notice.share)
          else logger?.warn(notice.warning)
        })
        port1.unref()
        const reply = await pool.run(
          { task, setup, port: port2 },
          { transferList: [port2] as never },
        )
        if ('problem' in reply) throw new InputError(reply.problem, reply.details)
        await listener.onResult(index, reply.result)
      }

      try {
        await Promise.all(tasks.map(runOne))
      } finally {
        await pool.destroy()
      }
    },
  }
}

/** The worker's side of `threadExecutor`. Each thread builds its registry once. */
export function simulationWorker<Setup>(
  createRegistry: (setup: Setup, logger: Logger) => Promise<Registry>,
): (job: unknown) => Promise<unknown> {
  let registry: Promise<Registry> | undefined
  let current: MessagePort | undefined
  const notify = (notice: Notice): void => current?.postMessage(notice)
  const logger: Logger = { warn: (warning) => notify({ warning }), note: () => undefined }
  return async (job): Promise<Reply> => {
    const { task, setup, port } = job as Job
    current = port
    let reported = 0
    const onProgress = (share: number): void => {
      if (share < reported + PROGRESS_STEP) return
      reported = share
      notify({ share })
    }
    try {
      registry ??= createRegistry(setup as Setup, logger)
      return { result: await simulate(await registry, task, onProgress) }
    } catch (error) {
      // Cloning would strip the error of its class and details.
      if (InputError.is(error)) return { problem: error.problem, details: error.details }
      throw error
    } finally {
      port.close()
    }
  }
}
