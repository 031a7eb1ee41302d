import { spawn } from 'node:child_process'
import { MachineError } from '@subspan/core'
import { HEARTBEAT_MILLISECONDS } from './lock'
import { type Ending, type WatcherOrder, watcher } from './watcher'

export interface Launch extends Omit<WatcherOrder, 'times'> {
  /** In seconds. */
  readonly timeout?: number
}

/** Open MPI takes a second to end its ranks. */
const GRACE_MILLISECONDS = 2000
/** A longer timer would fire at once. */
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1
const SOURCE = `process.once('message', (order) =>
  (${watcher})(order, require('node:fs'), require('node:child_process')))`

function killGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGKILL')
  } catch {
    // It had no other members.
  }
}

/** Runs a program under a watcher, and returns once it and all that it started have ended. */
export function launch({ timeout, ...job }: Launch, signal?: AbortSignal): Promise<Ending> {
  signal?.throwIfAborted()
  const limit = 1000 * (timeout ?? Number.POSITIVE_INFINITY)
  const times = {
    grace: GRACE_MILLISECONDS,
    heartbeat: HEARTBEAT_MILLISECONDS,
    limit: limit <= LONGEST_TIMER_MILLISECONDS ? limit : undefined,
  }
  const start = performance.now()
  const child = spawn(process.execPath, ['--eval', SOURCE], {
    detached: true,
    windowsHide: true,
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  // If a message is lost, the watcher has ended, and its events say how.
  const send = (message: WatcherOrder | 'stop'): unknown => child.send?.(message, () => undefined)
  const stop = (): unknown => send('stop')
  let ending: Ending | undefined

  signal?.addEventListener('abort', stop)
  send({ ...job, times })
  return new Promise<Ending>((resolve, reject) => {
    const fail = (why: string): void =>
      reject(new MachineError(`The process that watches the solver ${why}.`))
    child.on('message', (message: Ending) => {
      ending = message
    })
    child.on('error', ({ message }) => fail(`could not be started (${message})`))
    child.on('close', (status, cause) => {
      if (ending) return resolve(ending)
      // The watcher was killed. Its number stays taken as long as its group has a member.
      if (child.pid) killGroup(child.pid)
      if (cause) resolve({ signal: cause, seconds: (performance.now() - start) / 1000 })
      else fail(`ended with status ${status}`)
    })
  }).finally(() => signal?.removeEventListener('abort', stop))
}
