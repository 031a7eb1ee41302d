import type * as ChildProcesses from 'node:child_process'
import type * as Files from 'node:fs'

export interface WatcherOrder {
  readonly words: readonly string[]
  readonly folder: string
  readonly env: NodeJS.ProcessEnv
  readonly log: string
  /** The file of the run's lock, which must last until the solver has ended. */
  readonly lock: string
  /** In milliseconds. `grace` is the time from SIGTERM to SIGKILL. */
  readonly times: { readonly grace: number; readonly heartbeat: number; readonly limit?: number }
}

export interface Ending {
  readonly seconds: number
  readonly status?: number | null
  readonly signal?: string | null
  readonly timedOut?: boolean
  /** The system's code, such as ENOENT, if the program did not start. */
  readonly startError?: string
}

/**
 * The program of a process that leads a session, starts the solver in it, and ends all of it: when the
 * solver exits, when the time is up, on any further message, and when its parent's channel closes, as
 * it does however the parent ends. While it lives, no other group or session can get its number.
 *
 * It is started from its source text, so it may use nothing but its arguments and globals.
 */
export function watcher(order: WatcherOrder, fs: typeof Files, { spawn }: typeof ChildProcesses) {
  const POLL_MILLISECONDS = 20
  const { words, folder, env, lock, times } = order
  const start = performance.now()
  let ending: Ending | undefined
  let solver: ChildProcesses.ChildProcess | undefined

  /** Undefined if the work throws: processes and files may vanish at any moment. */
  function attempt<T>(work: () => T): T | undefined {
    try {
      return work()
    } catch {
      return undefined
    }
  }

  function addToLock(text: string): void {
    const flag = fs.constants.O_WRONLY | fs.constants.O_APPEND
    attempt(() => fs.appendFileSync(lock, text, { flag: flag as never }))
    if (!fs.existsSync(lock)) void end({ signal: 'SIGTERM' })
  }

  /** The session's other live processes, on Linux. mpirun gives each rank a group of its own. */
  function members(): { pid: number; group: number }[] | undefined {
    if (attempt(() => fs.readlinkSync('/proc/self')) !== String(process.pid)) return undefined
    return fs.readdirSync('/proc').flatMap((name) => {
      const pid = Number(name)
      const line = pid ? attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1')) : ''
      const [state, , group, session] = line?.slice(line.lastIndexOf(')') + 2).split(' ') ?? []
      const isMember = Number(session) === process.pid && pid !== process.pid && state !== 'Z'
      return isMember ? [{ pid, group: Number(group) }] : []
    })
  }

  async function endSession(hasExited: boolean): Promise<void> {
    const pause = () => new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS))
    const deadline = performance.now() + times.grace
    process.kill(-process.pid, 'SIGTERM')
    for (const { pid, group } of members() ?? [])
      if (group !== process.pid) attempt(() => process.kill(pid, 'SIGTERM'))
    while ((members()?.length ?? !hasExited) && performance.now() < deadline) await pause()
    while (members()?.length && performance.now() < deadline + times.grace) {
      for (const { pid } of members() ?? []) attempt(() => process.kill(pid, 'SIGKILL'))
      await pause()
    }
  }

  function endTree(hasExited: boolean): Promise<unknown> | undefined {
    if (hasExited || !solver?.pid) return undefined
    const killer = spawn('taskkill', ['/T', '/F', '/PID', `${solver.pid}`], { windowsHide: true })
    return new Promise((resolve) => killer.on('close', resolve).on('error', resolve))
  }

  async function end(how: Omit<Ending, 'seconds'>): Promise<void> {
    if (ending) return
    ending = { ...how, seconds: (performance.now() - start) / 1000 }
    const isWindows = process.platform === 'win32'
    await (isWindows ? endTree : endSession)('status' in how || 'startError' in how)
    process.send?.(ending, (error: Error | null) => {
      if (error) attempt(() => fs.rmSync(lock))
      // This ends the watcher too.
      process.kill(isWindows ? process.pid : -process.pid, 'SIGKILL')
    })
  }

  // The solver may signal its own group, as `trap 'kill 0' EXIT` does.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGUSR1', 'SIGUSR2'])
    process.on(signal, () => undefined)
  for (const event of ['message', 'disconnect']) process.on(event, () => end({ signal: 'SIGTERM' }))
  setInterval(() => addToLock('\n'), times.heartbeat)
  if (times.limit) setTimeout(() => end({ timedOut: true }), times.limit)
  addToLock(`${process.pid}\n`)
  if (ending) return
  try {
    const log = fs.openSync(order.log, 'a')
    const options = { cwd: folder, env, windowsHide: true }
    solver = spawn(words[0], words.slice(1), { ...options, stdio: ['ignore', log, log] })
    solver.on('error', ({ code }: NodeJS.ErrnoException) => end({ startError: code }))
    solver.on('exit', (status, signal) => end({ status, signal }))
  } catch (error) {
    void end({ startError: (error as NodeJS.ErrnoException).code })
  }
}
