import { spawnSync } from 'node:child_process'
import { threadClock } from '@subspan/study/node'

/** Leaves out waits for a core, as the CPU time of the peers does. */
export const clock = threadClock()

/** The shortest of several runs, in seconds. */
export function bestOf(runs: number, work: () => unknown): number {
  let best = Number.POSITIVE_INFINITY
  for (let run = 0; run < runs; run++) {
    const start = clock()
    work()
    best = Math.min(best, clock() - start)
  }
  return best
}

/**
 * Runs a script of `bench/peers/` under the Python that has NumPy, and parses the JSON that it
 * prints. Undefined, with a note, if that Python or a module it imports is absent.
 */
export function pythonPeer<Result>(
  script: string,
  args: readonly string[] = [],
  threads = 1,
): Result | undefined {
  const python = process.env.SUBSPAN_PYTHON ?? '/usr/bin/python3'
  const env = { ...process.env, OPENBLAS_NUM_THREADS: String(threads) }
  const { status, stdout, stderr, error } = spawnSync(python, [`bench/peers/${script}`, ...args], {
    encoding: 'utf8',
    env,
  })
  if (status === 0) return JSON.parse(stdout)
  if (!error && !stderr.includes('ModuleNotFoundError'))
    throw new Error(`${script} failed:\n${stderr}`)
  console.log(`skipped  ${script}: ${error?.message ?? stderr.trim().split('\n').at(-1)}`)
  return undefined
}

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`
  return seconds >= 1e-3 ? `${(1e3 * seconds).toFixed(1)} ms` : `${(1e6 * seconds).toFixed(2)} us`
}

export interface Target {
  readonly atLeast?: number
  readonly atMost?: number
}

/** Prints one figure, beside its target if it has one. */
export function report(
  name: string,
  value: number,
  { atLeast, atMost }: Target = {},
  detail = '',
): void {
  const aims = [
    atLeast !== undefined && `at least ${atLeast}`,
    atMost !== undefined && `at most ${atMost}`,
  ].filter(Boolean)
  const met =
    value >= (atLeast ?? Number.NEGATIVE_INFINITY) && value <= (atMost ?? Number.POSITIVE_INFINITY)
  const verdict = aims.length === 0 ? '' : met ? 'met' : 'MISSED'
  const notes = [...aims, detail].filter(Boolean).join('; ')
  console.log(
    `${verdict.padEnd(8)} ${name}: ${Number(value.toPrecision(4))}${notes && ` (${notes})`}`,
  )
}

/** Prints how many times faster we are than a peer. */
export function reportSpeedup(name: string, ours: number, theirs: number, target?: Target): void {
  report(name, theirs / ours, target, `${formatSeconds(ours)} against ${formatSeconds(theirs)}`)
}
