import {
  isInMemory,
  type MatrixAddress,
  type MatrixStore,
  type Registry,
  readMatrix,
  storeCopy,
} from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import { type ExecutionOptions, type JobKind, runJobs } from '../jobs'
import type { FullRun, Simulation, SimulationTask } from '../results/simulation'
import { describeParameters } from './describe'
import { type Spill, simulateSpilling } from './simulate'
import { warnOfUnstableStep } from './step-limit'

/** Keeps full-model results between studies. */
export interface SimulationCache {
  /** @param mostBytes - States that take more may be left on disk. */
  get(task: SimulationTask, mostBytes?: number): Promise<FullRun | undefined>
  set(task: SimulationTask, result: FullRun): Promise<void>
  /** Where in the store a worker may write the task's states, so that `set` need not copy them. */
  locationOf?(task: SimulationTask): string
}

/** Where the full model runs, and where its results are kept. */
export interface SweepOptions extends ExecutionOptions {
  readonly cache?: SimulationCache
  /** For a solver that is run whole. */
  readonly solverRuns?: {
    /** Where its runs are kept. @defaultValue .subspan-cache/runs */
    readonly folder?: string
    /** Whether an earlier run there serves. @defaultValue true */
    readonly reuse?: boolean
  }
}

type PortableRun = Omit<Simulation, 'states'> & { readonly states: Matrix | MatrixAddress }

export const SIMULATION_JOB: JobKind<{ task: SimulationTask; spill?: Spill }, PortableRun> = {
  name: 'simulate',
  label({ task }) {
    const point = describeParameters(task.parameters)
    return `the full model${point && ` at ${point}`}`
  },
  async run(registry, { task, spill }, onProgress) {
    const run = await simulateSpilling(registry, task, spill, onProgress)
    const { states } = run
    return { ...run, states: (!isInMemory(states) && states.address) || readMatrix(states) }
  },
  movable: ({ states }) => ('data' in states ? [states.data] : []),
}

/** The share of the memory that runs may fill. Their copies and decompositions need the rest. */
export const HELD_SHARE = 0.25

function isSame(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((value, i) => Object.is(value, b[i]))
}

/** Runs what the cache lacks, storing each result as it arrives, so that an interrupted sweep resumes. */
async function collectRuns(
  registry: Registry,
  tasks: readonly SimulationTask[],
  { signal, cache, executor }: SweepOptions,
  mostBytes: number,
): Promise<FullRun[]> {
  signal?.throwIfAborted()
  const { logger, store } = registry.services
  const results: FullRun[] = []
  let latestStart: Float64Array | undefined

  function keep(index: number, run: FullRun): void {
    const { states } = run
    // Most parameters leave the initial state as it is, and one copy then serves all runs.
    if (!latestStart || !isSame(latestStart, run.initialState)) latestStart = run.initialState
    const spills = store && isInMemory(states) && states.data.byteLength > mostBytes
    const kept = spills ? storeCopy(store.create(states.rows), states) : states
    results[index] = { ...run, states: kept, initialState: latestStart }
  }

  const missing: number[] = []
  for (const [index, task] of tasks.entries()) {
    const stored = await cache?.get(task, mostBytes)
    if (stored) keep(index, stored)
    else missing.push(index)
  }
  if (missing.length < tasks.length)
    logger.note(
      `${tasks.length - missing.length} of ${tasks.length} full-model runs come from the cache.`,
    )
  const inputs = missing.map((index) => {
    const task = tasks[index]
    if (!store || !Number.isFinite(mostBytes)) return { task }
    return {
      task,
      spill: { above: mostBytes, location: cache?.locationOf?.(task) ?? store.reserve() },
    }
  })
  await runJobs(registry, SIMULATION_JOB, inputs, {
    executor,
    signal,
    title: `Full model, ${missing.length} ${missing.length === 1 ? 'run' : 'runs'}`,
    async onResult(slot, { states, ...rest }) {
      const run = {
        ...rest,
        states: 'data' in states ? states : (store as MatrixStore).open(states),
      }
      await cache?.set(inputs[slot].task, run)
      keep(missing[slot], run)
    },
  })
  warnOfUnstableStep(logger, results)
  return results
}

/** Runs the full model for each task that the cache lacks, and returns all the runs in memory. */
export async function sweep(
  registry: Registry,
  tasks: readonly SimulationTask[],
  options: SweepOptions = {},
): Promise<Simulation[]> {
  const runs = await collectRuns(registry, tasks, options, Number.POSITIVE_INFINITY)
  return runs.map((run) => ({ ...run, states: readMatrix(run.states) }))
}

/**
 * As `sweep`, but states stay on disk if the runs are too large for the store's memory, or if they
 * come from other machines.
 *
 * @param planned - How many such runs will be held together.
 */
export function sweepWithinMemory(
  registry: Registry,
  tasks: readonly SimulationTask[],
  options: SweepOptions = {},
  planned: number = tasks.length,
): Promise<FullRun[]> {
  const { store } = registry.services
  if (!store) return sweep(registry, tasks, options)
  const mostBytes = options.executor?.remote ? 0 : (HELD_SHARE * store.memory) / planned
  return collectRuns(registry, tasks, options, mostBytes)
}
