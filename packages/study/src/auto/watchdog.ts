/** Thrown into a candidate that has used up its time. */
export class CutOff extends Error {
  override readonly name: string = 'CutOff'
}

/** Ends long work from within, since nothing else can interrupt a JavaScript thread. */
export interface Watchdog {
  /** @throws CutOff if the current work is over its limit. */
  check(): void
  /** Runs `work` with a limit in seconds. */
  within<T>(seconds: number, work: () => T | Promise<T>): Promise<T>
  /** Wall time left of the whole budget, in seconds. */
  remaining(): number
}

/** @param clock - Measures each piece of work. It runs no faster than wall time, and may be slow to read. */
export function createWatchdog(clock: () => number, budget: number): Watchdog {
  const wall = (): number => performance.now() / 1000
  const end = wall() + budget
  let limit: number | undefined
  let nextLook = 0
  return {
    remaining: () => end - wall(),
    check() {
      if (limit === undefined || wall() < nextLook) return
      const left = Math.min(limit - clock(), end - wall())
      if (left <= 0) throw new CutOff('It ran out of time.')
      nextLook = wall() + left
    },
    async within(seconds, work) {
      limit = clock() + seconds
      nextLook = 0
      try {
        return await work()
      } finally {
        limit = undefined
      }
    },
  }
}
