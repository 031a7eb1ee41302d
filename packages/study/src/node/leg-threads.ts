// Threads for the legs of one run. The caller blocks on shared memory, so a prediction stays synchronous.
import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import {
  MessageChannel,
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  Worker,
  workerData,
} from 'node:worker_threads'
import {
  INTEGRATOR,
  type LegPool,
  type LegTask,
  MODEL,
  type Registry,
  type SimulationTask,
  type Threads,
  type TimedTrajectory,
} from '@subspan/core'
import type { RomData } from '../rom/data'
import { createOnlineParts } from '../rom/parts'
import { workingVariables } from '../rom/variables'
import { reducedMarcher } from '../rom/window-system'
import { fullMarcher, type Marcher, runLeg } from '../simulation/legs'
import type { ThreadOptions } from './threads'

type Recipe = RomData | Pick<SimulationTask, 'model' | 'integrator'>

interface Assignment {
  readonly recipe: Recipe
  readonly setup: unknown
  readonly port: MessagePort
  /** Entry 0 is zero while the thread works. */
  readonly done: Int32Array
}

type Reply = { readonly results: TimedTrajectory[] } | { readonly error: unknown }

/** Runs legs on worker threads. The `worker` module must call `serveLegs`. */
export function legThreads({
  worker,
  setup,
  jobs = availableParallelism(),
}: Omit<ThreadOptions, 'logger'>): Threads {
  return {
    async open(recipe, most): Promise<LegPool> {
      const lanes = Array.from({ length: Math.min(jobs, most) }, () => {
        const { port1, port2 } = new MessageChannel()
        const done = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
        const legs: Assignment = { recipe: recipe as Recipe, setup, port: port2, done }
        const thread = new Worker(worker, { workerData: { legs }, transferList: [port2] })
        return { thread, port: port1, done }
      })
      const close = (): void => {
        for (const { thread } of lanes.splice(0)) void thread.terminate()
      }
      try {
        await Promise.all(lanes.map(({ thread }) => once(thread, 'message')))
      } catch (error) {
        close()
        throw error
      }
      for (const { thread } of lanes) thread.unref()
      return { threads: lanes.length, run: (tasks) => runOn(lanes, tasks), close }
    },
  }
}

function runOn(
  lanes: readonly Pick<Assignment, 'port' | 'done'>[],
  tasks: readonly LegTask[],
): TimedTrajectory[] {
  if (lanes.length === 0) throw new Error('This model has been disposed of.')
  for (const [lane, { port, done }] of lanes.entries()) {
    Atomics.store(done, 0, 0)
    // A view would be cloned with the whole trajectory behind it.
    const share = tasks.filter((_, i) => i % lanes.length === lane)
    port.postMessage(share.map((task) => ({ ...task, state: task.state.slice() })))
  }
  const replies = lanes.map(({ port, done }): Reply => {
    Atomics.wait(done, 0, 0)
    return receiveMessageOnPort(port)?.message ?? { error: new Error('A worker thread has ended.') }
  })
  return tasks.map((_, i) => {
    const reply = replies[i % lanes.length]
    if ('error' in reply) throw reply.error
    return reply.results[Math.floor(i / lanes.length)]
  })
}

/** One for each time window. */
async function marchersOf(registry: Registry, recipe: Recipe): Promise<Marcher[]> {
  if ('windows' in recipe) {
    const parts = await createOnlineParts(registry, recipe.case.rom)
    const full = await registry.create(MODEL, recipe.case.model)
    const { model } = workingVariables(full, parts.stabilizers)
    return recipe.windows.map((window) => reducedMarcher(parts, model, window, parts.integrator))
  }
  const model = await registry.create(MODEL, recipe.model)
  return [fullMarcher(model, await registry.create(INTEGRATOR, recipe.integrator))]
}

/** The worker's side of `legThreads`. It does nothing on any other thread. */
export async function serveLegs<Setup>(
  createRegistry: (setup: Setup) => Promise<Registry>,
): Promise<void> {
  const assignment: Assignment | undefined = workerData?.legs
  if (!assignment) return
  const { recipe, setup, port, done } = assignment
  const registry = await createRegistry(setup as Setup)
  const marchers = await marchersOf(registry, recipe)
  const signal = (): void => {
    Atomics.store(done, 0, 1)
    Atomics.notify(done, 0)
  }
  process.on('exit', signal)
  port.on('message', (tasks: readonly LegTask[]) => {
    try {
      port.postMessage({
        results: tasks.map((task) => runLeg(registry, marchers[task.window], task)),
      })
    } catch (error) {
      port.postMessage({ error })
    }
    signal()
  })
  parentPort?.postMessage('ready')
}
