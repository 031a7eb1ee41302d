import {
  definePlugin,
  EXECUTOR,
  type Executor,
  InputError,
  type Plugin,
  type Registry,
} from '@subspan/core'
import slurm from '@subspan/executor-slurm'
import { type ThreadOptions, threadExecutor } from '@subspan/study/node'
import * as z from 'zod'
import { name, version } from '../package.json'
import { type CommonFlags, EXECUTOR_SHORTHANDS } from './flags'

export const THREADS = 'threads'
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** The built-in executors. Only the command's own registry has them. */
export function executorPlugins(pool: Pick<ThreadOptions, 'worker' | 'setup'>): Plugin[] {
  const threads = definePlugin({
    name,
    version,
    register(registrar) {
      registrar.add(EXECUTOR, {
        id: THREADS,
        summary: 'Worker threads on this machine.',
        options: z.strictObject({
          jobs: z.int().positive().optional().describe('How many; by default one for each core.'),
        }),
        create: ({ jobs }, { logger }) => threadExecutor({ ...pool, jobs, logger }),
      })
    },
  })
  return [threads, slurm]
}

/** A value stays text if its option takes text, and is read as JSON otherwise. */
function parseOption(schema: z.ZodObject, setting: string): [string, unknown] {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? []
  if (!key) throw new InputError(`Cannot read "${setting}".`, { fix: 'Write it as name=value.' })
  try {
    return [key, schema.shape[key].safeParse(text).success ? text : JSON.parse(text)]
  } catch {
    // Validation names the fault.
    return [key, text]
  }
}

function optionsFor(id: string, schema: z.ZodObject, flags: CommonFlags): object {
  const given = EXECUTOR_SHORTHANDS.filter((key) => flags[key] !== undefined)
  const stray = given.find((key) => !(key in schema.shape))
  if (stray)
    throw new InputError(`It takes no --${stray}.`, {
      fix: `Leave that out${id === THREADS ? ', or add --executor slurm' : ''}.`,
    })
  return Object.fromEntries([
    ...('jobs' in schema.shape ? [['jobs', flags.jobs]] : []),
    ...given.map((key) => [key, flags[key]]),
    ...(flags.executorOption ?? []).map((setting) => parseOption(schema, setting)),
  ])
}

/**
 * Turns Ctrl-C and SIGTERM into an abort while jobs are out, so that the executor can call them
 * back. The signal is then raised again. A second one ends the process at once.
 */
function stoppedBySignals(executor: Executor): Executor {
  const stop = new AbortController()
  let running = 0
  let caught: NodeJS.Signals | undefined

  function release(): void {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal)
  }

  function onSignal(signal: NodeJS.Signals): void {
    release()
    caught = signal
    stop.abort()
  }

  return {
    concurrency: executor.concurrency,
    remote: executor.remote,
    async run(jobs, listener, signal) {
      if (running++ === 0) for (const each of STOP_SIGNALS) process.on(each, onSignal)
      try {
        await executor.run(
          jobs,
          listener,
          signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
        )
      } finally {
        if (--running === 0) {
          release()
          if (caught) process.kill(process.pid, caught)
        }
      }
    },
  }
}

function withoutResuming(executor: Executor): Executor {
  return {
    concurrency: executor.concurrency,
    remote: executor.remote,
    run: (jobs, ...rest) =>
      executor.run(
        jobs.map((job) => ({ ...job, transient: true })),
        ...rest,
      ),
  }
}

/** The executor that the flags ask for. */
export async function chooseExecutor(registry: Registry, flags: CommonFlags): Promise<Executor> {
  const { executor: id = THREADS } = flags
  try {
    const options = optionsFor(id, registry.provider(EXECUTOR, id).options, flags)
    const executor = await registry.create(EXECUTOR, { ...options, use: id })
    // Threads end with the process.
    if (id === THREADS) return executor
    return stoppedBySignals(flags.cache ? executor : withoutResuming(executor))
  } catch (error) {
    throw InputError.is(error) ? error.with({ file: `--executor ${id}` }) : error
  }
}
