/** Thrown into a candidate that has used up its time. */
export class CutOff extends Error {
  override readonly name: string = 'CutOff'
}

const wall = (): number => performance.now() / 1000

/** Ends long work from within, since nothing else can interrupt a JavaScript thread. */
export class Watchdog {
  private readonly end: number
  private limit?: number
  private nextLook = 0

  /** @param clock - Counts the budget and each limit. It runs no faster than wall time, and may be slow to read. */
  constructor(
    private readonly clock: () => number,
    budget: number,
  ) {
    this.end = clock() + budget
  }

  /** Seconds left of the whole budget. */
  remaining(): number {
    return this.end - this.clock()
  }

  /** @throws CutOff if the current work is over its limit. */
  check(): void {
    if (this.limit === undefined || wall() < this.nextLook) return
    const left = Math.min(this.limit, this.end) - this.clock()
    if (left <= 0) throw new CutOff('It ran out of time.')
    this.nextLook = wall() + left
  }

  /** Runs `work` with a limit in seconds. */
  async within<T>(seconds: number, work: () => T | Promise<T>): Promise<T> {
    this.limit = this.clock() + seconds
    this.nextLook = 0
    try {
      return await work()
    } finally {
      this.limit = undefined
    }
  }
}
