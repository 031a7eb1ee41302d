import { availableParallelism } from 'node:os'
import { join, parse, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Executor, InputError, type Logger, lazy, type Registry } from '@subspan/core'
import type { Case, SweepOptions } from '@subspan/study'
import type { CaseSource } from '@subspan/study/internal'
import { diskCache, diskJobStore, diskStore, legThreads } from '@subspan/study/node'
import { asset } from './assets'
import { chooseExecutor, executorPlugins } from './executors'
import { byteCount, type CommonFlags } from './flags'
import { createTerminal } from './output/terminal'
import { casePlugins, locatePlugin, pluginFiles } from './plugins'
import { fingerprintOf, type TaskSetup } from './task'
import { type Wiring, wire } from './wiring'

/** What the common flags set up for a command. */
export interface Session {
  readonly registry: Registry
  readonly logger: Logger
  /** The URLs of the user's plugins. */
  readonly plugins: readonly string[]
  readonly executor: Executor
  /** Where full models run, and where their results are kept. */
  sweepOptions(): SweepOptions
  /** Loads a case file or bundled example, and works on it. The `ignored` keys are not even checked. */
  withCase<T>(
    name: string,
    work: (study: Case, source: CaseSource) => Promise<T>,
    ignored?: readonly string[],
  ): Promise<T>
}

/** @param caseName - The case that the command works on, whose `plugins` load too. */
export async function openSession(flags: CommonFlags, caseName?: string): Promise<Session> {
  const { logger, progress } = await createTerminal(flags)
  const read = async (name: string): Promise<CaseSource> =>
    (await import('./cases')).readNamedCase(name, flags.set)
  const ownCase = caseName === undefined ? undefined : await read(caseName)
  const flagged = await Promise.all((flags.plugin ?? []).map((name) => locatePlugin(name, '.')))
  const listed = ownCase ? await casePlugins(ownCase) : []
  const wiring: Wiring = { plugins: [...new Set([...flagged, ...listed])] }
  const pool = { worker: pathToFileURL(asset('worker.js')), setup: wiring, jobs: flags.jobs }
  const threads = flags.jobs === 1 ? undefined : legThreads(pool)
  const cacheFolder = process.env.SUBSPAN_CACHE || '.subspan-cache'
  const setup = lazy(
    (): TaskSetup => ({
      wiring,
      backend: registry.services.linalg.name,
      files,
      fingerprint: fingerprintOf(files),
    }),
  )
  const jobStore = diskJobStore({ ...pool, folder: join(cacheFolder, 'jobs'), setup, logger })
  // A cluster's tasks see the cache folder, and not this machine's temporary one.
  const isShared = flags.cache || (flags.executor ?? 'threads') !== 'threads'
  const store = diskStore({ folder: isShared ? cacheFolder : undefined, memory: flags.memory })
  const registry = await wire(
    wiring,
    { logger, progress, threads, jobStore, store },
    { jobs: flags.jobs ?? availableParallelism(), executors: executorPlugins(pool) },
  )
  const executor = await chooseExecutor(registry, flags)
  const files = (await Promise.all(wiring.plugins.map(pluginFiles))).flat()
  return {
    registry,
    logger,
    plugins: wiring.plugins,
    executor,
    sweepOptions: () => ({
      executor,
      solverRuns: { folder: resolve(cacheFolder, 'runs'), reuse: flags.cache },
      cache: flags.cache
        ? diskCache(registry, cacheFolder, {
            fingerprint: fingerprintOf(files),
            maxBytes: cacheSize(),
          })
        : undefined,
    }),
    async withCase(name, work, ignored = []) {
      const source = ownCase && name === caseName ? ownCase : await read(name)
      return (await import('./cases')).workOnCase(registry, source, work, ignored)
    },
  }
}

function cacheSize(): number | undefined {
  const text = process.env.SUBSPAN_CACHE_SIZE
  try {
    return text ? byteCount(text) : undefined
  } catch (error) {
    const fix = (error as Error).message
    throw new InputError(`Cannot read "${text}".`, { file: 'SUBSPAN_CACHE_SIZE', fix })
  }
}

/** `--out`, or a folder named after the command's input. */
export function outputFolder({ out }: CommonFlags, input: string, suffix = ''): string {
  return out ?? join('subspan-out', parse(input).name + suffix)
}
