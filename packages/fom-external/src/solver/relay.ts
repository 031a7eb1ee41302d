import type * as ChildProcesses from 'node:child_process'
import type * as Threads from 'node:worker_threads'

export interface RelaySetup {
  readonly words: readonly string[]
  readonly folder: string
  readonly port: Threads.MessagePort
  /** Counts the notices, so that a blocked thread can wait for one. */
  readonly signal: Int32Array
}

/** Bytes for the solver's input, or how many milliseconds it has left to end by itself. */
export type Order = Uint8Array | number

export type Notice = Uint8Array | { readonly ending: string; readonly stderr: string }

/**
 * Owns the child process on a thread of its own, since the model's thread blocks while it waits.
 * It is started from its source text, so it may use nothing but its arguments and globals.
 */
export function relay({ workerData }: typeof Threads, { spawn }: typeof ChildProcesses): void {
  const STDERR_KEPT = 2000
  const DRAIN_MILLISECONDS = 500
  const { words, folder, port, signal } = workerData as RelaySetup
  // A process group takes the solver's own children with it. Windows ends them with their parent.
  const grouped = process.platform !== 'win32'
  const child = spawn(words[0], words.slice(1), { cwd: folder, detached: grouped })
  // Its input closes however this thread or process ends, even by SIGKILL.
  const watchdog =
    grouped && child.pid
      ? spawn('/bin/sh', ['-c', 'read line; kill -s KILL -- "-$0"', String(child.pid)], {
          detached: true,
          stdio: ['pipe', 'ignore', 'ignore'],
        })
      : undefined
  let stderr = ''
  let ending = ''

  function notify(notice: Notice): void {
    port.postMessage(notice)
    Atomics.add(signal, 0, 1)
    Atomics.notify(signal, 0)
  }

  watchdog?.on('error', () => undefined)
  child.stdin.on('error', () => undefined)
  child.stdout.on('data', notify)
  child.stderr.setEncoding('utf8').on('data', (text) => {
    stderr = (stderr + text).slice(-STDERR_KEPT)
  })
  child.on('error', ({ message }) =>
    notify({ ending: `could not be started (${message})`, stderr }),
  )
  child.on('exit', (status, cause) => {
    ending = cause ? `was ended by ${cause}` : `exited with status ${status}`
    watchdog?.stdin.end()
    setTimeout(() => notify({ ending, stderr }), DRAIN_MILLISECONDS)
  })
  child.on('close', () => ending && notify({ ending, stderr }))
  port.on('message', (order: Order) => {
    if (typeof order !== 'number') {
      child.stdin.write(order)
      return
    }
    child.stdin.end()
    setTimeout(() => child.kill('SIGKILL'), order)
  })
}
