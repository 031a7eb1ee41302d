// OpenFOAM's scripts often exit with 0 whatever happened, so its logs have to tell.
import { existsSync } from 'node:fs'
import { readdir, readFile, stat } from 'node:fs/promises'
import { dirname, join, relative } from 'node:path'
import { forEachLine } from './log'
import { LOG } from './run-folder'

export interface Fault {
  readonly cause: string
  /** The log that shows it. */
  readonly log: string
}

/** What one log says of the last solver that wrote to it. */
interface Account {
  readonly log: string
  crash?: string
  /** The last time that it completed. */
  time?: number
  hasCriteria?: boolean
  hasConverged?: boolean
  hasEnded?: boolean
}

const CONTROL = join('system', 'controlDict')
const LOG_NAME = /^log($|\.)|\.log$/
const CRASHES: readonly [sign: RegExp, cause: string][] = [
  [/FOAM FATAL (IO )?ERROR/, 'met a FOAM FATAL error'],
  // Each sound log says "Floating point exception trapping enabled".
  [/sigFpe::sigHandler|Floating point exception(?! trapping)/, 'met a floating point exception'],
  [/sigSegv::sigHandler|Segmentation fault/, 'met a segmentation fault'],
  [/: (command )?not found$/, 'did not find a program'],
  [/\w+Foam already run on /, 'skipped the solver, since the template holds its log'],
]

/** The logs of the OpenFOAM cases in a folder or just below it, and when each was last written. */
export async function foamLogs(folder: string): Promise<Map<string, number> | undefined> {
  const children = (await readdir(folder)).map((name) => join(folder, name))
  const cases = [folder, ...children].filter((path) => existsSync(join(path, CONTROL)))
  if (cases.length === 0) return undefined
  const logs = new Map<string, number>()
  for (const home of new Set([folder, ...cases])) {
    for (const entry of await readdir(home, { withFileTypes: true })) {
      const log = join(home, entry.name)
      if (entry.isFile() && LOG_NAME.test(entry.name)) logs.set(log, (await stat(log)).mtimeMs)
    }
  }
  return logs
}

async function readAccount(log: string): Promise<Account> {
  const account: Account = { log }
  let time: number | undefined
  let hasCriteria = false
  await forEachLine(log, (line) => {
    account.crash ??= CRASHES.find(([sign]) => sign.test(line))?.[1]
    if (/^Exec +:/.test(line)) hasCriteria = false
    else if (/^SIMPLE: convergence criteria/i.test(line)) hasCriteria = true
    else if (line.startsWith('Time = ')) time = Number.parseFloat(line.slice('Time = '.length))
    else if (line.includes('solution converged')) account.hasConverged = true
    else if (/^End\b/i.test(line)) account.hasEnded = true
    else if (line.startsWith('ExecutionTime = '))
      Object.assign(account, { time, hasCriteria, hasConverged: false, hasEnded: false })
  })
  return account
}

/** NaN if it is no plain number. */
async function endTimeOf(home: string): Promise<number> {
  const control = await readFile(join(home, CONTROL), 'latin1').catch(() => '')
  return Number(/(?:^|;)\s*endTime\s+([^;]+);/m.exec(control)?.[1])
}

/** Of several steady solves in turn, the last gives the result. */
async function notConverged(accounts: readonly Account[]): Promise<[Account, string] | undefined> {
  const steady = accounts.filter(({ hasCriteria }) => hasCriteria).pop()
  if (!steady || steady.hasConverged) return undefined
  // A function object has stopped it, on a criterion of its own.
  if (Number(steady.time) < (await endTimeOf(dirname(steady.log)))) return undefined
  return [steady, `did not converge by its endTime of ${steady.time}`]
}

/** Results of an earlier run would be taken for the last state of this one. */
function outlasted(accounts: readonly Account[], copied: readonly string[]) {
  const times = accounts.flatMap(({ time }) => time ?? [])
  const latest = Math.max(...copied.map(Number).filter(Number.isFinite))
  if (times.length === 0 || latest <= Math.max(...times)) return undefined
  return `ended before the time ${latest}, whose old results are in the template`
}

/** What a fresh copy holds before the run. */
export interface FoamStart {
  readonly names: readonly string[]
  readonly logs?: ReadonlyMap<string, number>
}

export async function foamStart(folder: string): Promise<FoamStart> {
  return { names: await readdir(folder), logs: await foamLogs(folder) }
}

/** The logs that this run wrote, oldest first. None if it is no OpenFOAM case. */
export async function newFoamLogs(folder: string, start: FoamStart): Promise<string[]> {
  return [...((await foamLogs(folder)) ?? [])]
    .filter(([log, time]) => start.logs?.get(log) !== time)
    .sort(([, a], [, b]) => a - b)
    .map(([log]) => log)
}

/** The first crash in these logs, or else a solver that stopped short or did not converge. */
export async function foamFault(
  folder: string,
  logs: readonly string[],
  { names }: FoamStart,
  judgesConvergence: boolean,
): Promise<Fault | undefined> {
  const accounts = await Promise.all(logs.map(readAccount))
  const isOwn = (log: string): boolean => relative(folder, log) === LOG
  const fault = ({ log }: Account, cause: string): Fault => ({
    log,
    cause: isOwn(log) ? cause : `${cause} (see ${relative(folder, log)})`,
  })
  const crashes = accounts.filter(({ crash }) => crash)
  const crashed = crashes.find(({ log }) => !isOwn(log)) ?? crashes[0]
  if (crashed?.crash) return fault(crashed, crashed.crash)
  const stale = outlasted(accounts, names)
  if (!judgesConvergence) return stale ? { cause: stale, log: join(folder, LOG) } : undefined
  const cut = accounts.find(({ time, hasEnded }) => time !== undefined && !hasEnded)
  if (cut) return fault(cut, `broke off after the time ${cut.time}`)
  const unconverged = await notConverged(accounts)
  if (unconverged) return fault(...unconverged)
  return stale ? { cause: stale, log: join(folder, LOG) } : undefined
}
