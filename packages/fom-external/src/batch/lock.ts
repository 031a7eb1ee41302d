// One maker at a time for each run, across threads, processes and hosts. Each announces itself in a
// file, and backs off if it then sees another. No file is taken over, so a killed owner causes no race.
import { randomUUID } from 'node:crypto'
import { readlinkSync } from 'node:fs'
import {
  appendFile,
  constants,
  mkdir,
  readdir,
  readFile,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises'
import { hostname } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { LOCKS } from './run-folder'

/** The owner adds a byte to its file this often, to show that it lives. */
export const HEARTBEAT_MILLISECONDS = 5000
const SILENCE_MILLISECONDS = 60_000
const PAUSE_MILLISECONDS = { first: 20, longest: 2000 }

export interface Lock {
  /** A line for the host, then one for each process that works on the run. */
  readonly file: string
  /** Whether another maker was at work on the same run. */
  readonly hasWaited: boolean
  /** False if this process stood still for so long that another took it for dead. */
  isHeld(): Promise<boolean>
  release(): Promise<void>
}

/** Two containers may share a host name, and yet number their processes apart. */
function thisHost(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`
  } catch {
    return hostname()
  }
}

function isRunning(pid: string): boolean {
  try {
    return process.kill(Number(pid), 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** @param now - By the clock of the file system, since those of hosts differ. */
async function isLive(file: string, now: number): Promise<boolean> {
  try {
    const [host, ...pids] = (await readFile(file, 'utf8')).split('\n').filter(Boolean)
    const hasEnded = host === thisHost() && !pids.some(isRunning)
    if (!hasEnded && now - (await stat(file)).mtimeMs < SILENCE_MILLISECONDS) return true
    await rm(file, { force: true })
    return false
  } catch (error) {
    if (/^(ENOENT|ESTALE)$/.test((error as NodeJS.ErrnoException).code ?? '')) return false
    throw error
  }
}

async function hasRival(file: string, prefix: string): Promise<boolean> {
  const now = (await stat(file)).mtimeMs
  for (const name of await readdir(dirname(file))) {
    const other = join(dirname(file), name)
    if (name.startsWith(prefix) && other !== file && (await isLive(other, now))) return true
  }
  return false
}

function hold(file: string, hasWaited: boolean): Lock {
  const isHeld = (): Promise<boolean> =>
    appendFile(file, '\n', { flag: constants.O_WRONLY | constants.O_APPEND }).then(
      () => true,
      ({ code }) => code !== 'ENOENT',
    )
  const heartbeat = setInterval(isHeld, HEARTBEAT_MILLISECONDS).unref()
  function release(): Promise<void> {
    clearInterval(heartbeat)
    return rm(file, { force: true })
  }
  return { file, hasWaited, isHeld, release }
}

/** Waits until nobody else works on this run's folder. */
export async function lockRun(folder: string, signal?: AbortSignal): Promise<Lock> {
  const locks = join(dirname(folder), LOCKS)
  const prefix = `${basename(folder)}@`
  await mkdir(locks, { recursive: true })
  for (let attempt = 0; ; attempt++) {
    signal?.throwIfAborted()
    const file = join(locks, prefix + randomUUID())
    await writeFile(file, `${thisHost()}\n${process.pid}\n`)
    if (!(await hasRival(file, prefix))) return hold(file, attempt > 0)
    await rm(file, { force: true })
    const pause = Math.min(PAUSE_MILLISECONDS.first * (attempt + 1), PAUSE_MILLISECONDS.longest)
    await sleep(Math.random() * pause)
  }
}
