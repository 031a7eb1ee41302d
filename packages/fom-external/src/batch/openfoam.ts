// OpenFOAM's scripts often exit with 0 whatever happened, so its logs have to tell.
import { existsSync } from 'node:fs'
import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, dirname, join, relative } from 'node:path'
import { type FoamLog, readFoamLog } from './foam-log'
import { LOG } from './run-folder'
import type { TemplateEntry } from './template'

export interface Fault {
  readonly cause: string
  /** The log that shows it. */
  readonly log: string
}

/** A copy of the template before its run. */
export interface FreshCopy {
  readonly folder: string
  readonly entries: readonly TemplateEntry[]
  readonly logs: ReadonlyMap<string, number>
}

const CONTROL = join('system', 'controlDict')
const LOG_NAME = /^log($|\.)|\.log$/

/** The logs of the OpenFOAM cases in a folder or just below it, and when each was last written. */
export async function foamLogs(folder: string): Promise<Map<string, number>> {
  const children = (await readdir(folder)).map((name) => join(folder, name))
  const cases = [folder, ...children].filter((path) => existsSync(join(path, CONTROL)))
  const logs = new Map<string, number>()
  if (cases.length === 0) return logs
  for (const home of new Set([folder, ...cases])) {
    for (const entry of await readdir(home, { withFileTypes: true })) {
      const log = join(home, entry.name)
      if (entry.isFile() && LOG_NAME.test(entry.name)) logs.set(log, (await stat(log)).mtimeMs)
    }
  }
  return logs
}

/** The logs that the run wrote, oldest first. None if it is no OpenFOAM case. */
export async function newFoamLogs({ folder, logs }: FreshCopy): Promise<string[]> {
  return [...(await foamLogs(folder))]
    .filter(([log, time]) => logs.get(log) !== time)
    .sort(([, a], [, b]) => a - b)
    .map(([log]) => log)
}

const isOfStep = ({ file }: FoamLog): boolean => basename(file) !== LOG

/** The first, since the later ones follow from it. A script may do without an absent helper. */
function crash(logs: readonly FoamLog[]): Fault | undefined {
  const hasSolved = logs.some(({ time }) => time !== undefined)
  for (const log of [...logs.filter(isOfStep), ...logs]) {
    if (log.crash) return { cause: log.crash, log: log.file }
    if (log.lacksProgram && (!hasSolved || /Foam$|Mesh$/.test(log.file)))
      return { cause: 'did not find a program', log: log.file }
  }
  return undefined
}

/** A skipped solver, or a step whose dictionary has placeholders, would leave them without effect. */
function skippedStep(logs: readonly FoamLog[], { entries }: FreshCopy): Fault | undefined {
  const filled = entries.flatMap((entry) =>
    entry.kind === 'file' && entry.fillable ? basename(entry.path) : [],
  )
  for (const { skipped, file } of logs) {
    const step = skipped.find((name) => name.endsWith('Foam') || filled.includes(`${name}Dict`))
    if (step) return { cause: `skipped ${step}, since the template holds its log`, log: file }
  }
  return undefined
}

/** Results of an earlier run would be taken for the last state of this one. */
function oldResults(logs: readonly FoamLog[], { folder, entries }: FreshCopy): Fault | undefined {
  const solver = logs.filter(({ hasTimeLoop }) => hasTimeLoop).pop()
  if (!solver) return undefined
  const reached = Math.max(0, ...logs.flatMap(({ time }) => time ?? []))
  const old = entries.find(({ path }) => Number(path) > reached && existsSync(join(folder, path)))
  if (!old) return undefined
  return { cause: `wrote nothing as late as the template's old time ${old.path}`, log: solver.file }
}

/** As when the system kills a solver for lack of memory. */
function brokenOff(logs: readonly FoamLog[]): Fault | undefined {
  const log = logs.find(({ time, hasEnded }) => time !== undefined && !hasEnded)
  return log && { cause: `broke off after the time ${log.time}`, log: log.file }
}

/** NaN if it is no plain number. */
async function endTimeOf(home: string): Promise<number> {
  const control = await readFile(join(home, CONTROL), 'latin1').catch(() => '')
  return Number(/(?:^|;)\s*endTime\s+([^;]+);/m.exec(control)?.[1])
}

/** Of several steady solves in turn, the last gives the result. */
async function notConverged(logs: readonly FoamLog[]): Promise<Fault | undefined> {
  const steady = logs.filter(({ hasCriteria }) => hasCriteria).pop()
  if (!steady || steady.hasConverged) return undefined
  // A function object has stopped it, on a criterion of its own.
  if (Number(steady.time) < (await endTimeOf(dirname(steady.file)))) return undefined
  return { cause: `did not converge by its endTime of ${steady.time}`, log: steady.file }
}

/** @param scope - `crashes` alone, also the signs of `old` results, or `all`, with how the solver ended. */
export async function foamFault(
  files: readonly string[],
  copy: FreshCopy,
  scope: 'crashes' | 'old' | 'all',
): Promise<Fault | undefined> {
  const logs = await Promise.all(files.map(readFoamLog))
  let fault = crash(logs)
  if (scope === 'all') fault ??= brokenOff(logs) ?? (await notConverged(logs))
  if (scope !== 'crashes') fault ??= skippedStep(logs, copy) ?? oldResults(logs, copy)
  if (!fault || basename(fault.log) === LOG) return fault
  return { ...fault, cause: `${fault.cause} (see ${relative(copy.folder, fault.log)})` }
}
