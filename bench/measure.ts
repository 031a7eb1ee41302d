import { spawnSync } from 'node:child_process'
import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { isMainThread } from 'node:worker_threads'
import { threadClock } from '@subspan/study/node'

export { default as TARGETS } from './targets.json'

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

const GNU_TIME = '/usr/bin/time'
const HAS_GNU_TIME = spawnSync(GNU_TIME, ['-f', '', 'true']).status === 0

/** The largest resident memory, in MB, of each program that this benchmark ran. */
const peaks = new Map<string, number>()

export interface ProcessOptions {
  /** Its name in the line of peak memory; by default the program's. */
  readonly label?: string
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv
  readonly input?: string
}

export interface ProcessRun {
  readonly stdout: string
  /** On the wall clock. */
  readonly seconds: number
  /** Of all its threads, to 10 ms. Like `megabytes`, NaN without GNU time. */
  readonly cpuSeconds: number
  /** Its peak resident memory. */
  readonly megabytes: number
}

/** Runs a program to its end and measures it. @throws Error, with its stderr, if it fails. */
export function runProcess(
  program: string,
  args: readonly string[] = [],
  { label = basename(program), env, input }: ProcessOptions = {},
): ProcessRun {
  const record = join(tmpdir(), `subspan-bench-${process.pid}.usage`)
  const timer = HAS_GNU_TIME ? [GNU_TIME, '-f', '%M %U %S', '-o', record] : []
  const [first, ...rest] = [...timer, program, ...args]
  const start = performance.now()
  const { status, stdout, stderr, error } = spawnSync(first, rest, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    input,
    maxBuffer: 2 ** 30,
  })
  const seconds = (performance.now() - start) / 1000
  const usage = existsSync(record) ? readFileSync(record, 'utf8').split(' ').map(Number) : []
  rmSync(record, { force: true })
  if (status !== 0) throw new Error(`${label} failed:\n${error?.message ?? stderr}`)
  const [kibibytes, user, system] = usage
  const megabytes = (1024 * kibibytes) / 1e6
  peaks.set(label, Math.max(peaks.get(label) ?? 0, megabytes))
  return { stdout, seconds, cpuSeconds: user + system, megabytes }
}

export const CLI = 'apps/runner/dist/cli.js'

/** Runs the built command. */
export function runSubspan(args: readonly string[], options: ProcessOptions = {}): ProcessRun {
  return runProcess(process.execPath, [CLI, ...args], {
    label: `subspan ${args[0]}`,
    ...options,
  })
}

/**
 * Runs a script of `bench/peers/` under the Python that has NumPy, and parses the JSON that it
 * prints. Undefined, with a note, if that Python or a module it imports is absent.
 */
export function pythonPeer<Result>(
  script: string,
  args: readonly string[] = [],
  threads = 1,
  label = script,
): Result | undefined {
  const python = process.env.SUBSPAN_PYTHON ?? '/usr/bin/python3'
  const env = { OPENBLAS_NUM_THREADS: String(threads) }
  try {
    return JSON.parse(runProcess(python, [`bench/peers/${script}`, ...args], { label, env }).stdout)
  } catch (error) {
    const { message } = error as Error
    if (!/ModuleNotFoundError|ENOENT|cannot run/.test(message)) throw error
    console.log(`skipped  ${script}: ${message.trim().split('\n').at(-1)}`)
    return undefined
  }
}

/** The peak resident memory of this process so far, in MB. */
export function peakMegabytes(): number {
  // Linux passes the parent's peak on to `maxRSS`, but not to the figure in /proc.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : ''
  const kibibytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS
  return (1024 * Number(kibibytes)) / 1e6
}

// Every benchmark ends with this line. The figures are of whole processes, with their input data.
process.on('exit', () => {
  const figures = [['this process', peakMegabytes()] as const, ...peaks].map(
    ([label, megabytes]) =>
      `${label} ${megabytes > 0 ? `${Math.round(megabytes)} MB` : 'needs GNU time'}`,
  )
  if (isMainThread) console.log(`${''.padEnd(8)} peak memory: ${figures.join('; ')}`)
})

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`
  return seconds >= 1e-3 ? `${(1e3 * seconds).toFixed(1)} ms` : `${(1e6 * seconds).toFixed(2)} us`
}

export interface Target {
  /** Set on those of `TARGETS`, which the table at the end of the run lists. */
  readonly title?: string
  readonly atLeast?: number
  readonly atMost?: number
}

/** Prints one figure, beside its target if it has one. */
export function report(
  name: string,
  value: number,
  { title, atLeast, atMost }: Target = {},
  detail = '',
): void {
  const aims = [
    atLeast !== undefined && `at least ${atLeast}`,
    atMost !== undefined && `at most ${atMost}`,
  ].filter(Boolean)
  const met =
    value >= (atLeast ?? Number.NEGATIVE_INFINITY) && value <= (atMost ?? Number.POSITIVE_INFINITY)
  const verdict = aims.length === 0 ? '' : met ? 'met' : 'MISSED'
  const results = process.env.SUBSPAN_BENCH_RESULTS
  if (title && results) appendFileSync(results, `${JSON.stringify({ title, value, met })}\n`)
  const notes = [...aims, detail].filter(Boolean).join('; ')
  console.log(
    `${verdict.padEnd(8)} ${name}: ${Number(value.toPrecision(4))}${notes && ` (${notes})`}`,
  )
}

/** Prints how many times faster we are than a peer. */
export function reportSpeedup(name: string, ours: number, theirs: number, target?: Target): void {
  report(name, theirs / ours, target, `${formatSeconds(ours)} against ${formatSeconds(theirs)}`)
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}
