import { openSync, readSync } from 'node:fs'

/** Linux gives, second of three numbers, the nanoseconds that this thread has waited for a core. */
const SCHEDULER_STATISTICS = '/proc/thread-self/schedstat'

function waitReader(): (() => number) | undefined {
  try {
    const file = openSync(SCHEDULER_STATISTICS, 'r')
    const buffer = Buffer.alloc(96)
    const read = (): number => {
      const length = readSync(file, buffer, 0, buffer.length, 0)
      return Number(buffer.toString('latin1', 0, length).split(' ')[1]) / 1e9
    }
    return Number.isFinite(read()) ? read : undefined
  } catch {
    return undefined
  }
}

/**
 * Wall time in seconds, less this thread's waits for a core where the system reports them.
 *
 * On a busy machine a long run is interrupted often and a short one seldom, so plain wall time
 * would inflate every speed-up.
 */
export function threadClock(): () => number {
  const waited = waitReader() ?? ((): number => 0)
  return () => {
    for (;;) {
      const before = waited()
      const now = performance.now() / 1000
      if (waited() === before) return now - before
    }
  }
}
