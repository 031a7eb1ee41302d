// Whether a run that has ended went well.
import { open } from 'node:fs/promises'
import { resolve } from 'node:path'
import { InputError, MachineError, type SolverRun } from '@subspan/core'
import type { Launch } from './launch'
import { hasLine, tailOf } from './log'
import { type Fault, type FreshCopy, foamFault, newFoamLogs } from './openfoam'
import type { Ending } from './watcher'

const SHELL = /(^|[\\/ ])(ba|da|a|k|z|c|tc|fi)?sh(\.exe)?(\s|$)/
const NOT_FOUND_STATUS = 127
const FIRST_LINE_BYTES = 256
const START_FAULTS: Record<string, [problem: string, fix: string]> = {
  ENOENT: ['was not found', 'Install it, or write ./NAME for a file of the template.'],
  ENOTDIR: ['was not found', 'Check its path.'],
  EACCES: ['may not be run', 'Make it executable, or name its interpreter, as in [sh, Allrun].'],
  ENOEXEC: ['is not for this machine', 'Name its interpreter, as in [sh, Allrun].'],
}

/** What follows `#!`, if the program is a script that is named by its path. */
async function interpreterOf({ words, folder }: Launch): Promise<string | undefined> {
  if (!words[0].includes('/')) return undefined
  const handle = await open(resolve(folder, words[0])).catch(() => undefined)
  if (!handle) return undefined
  const buffer = Buffer.alloc(FIRST_LINE_BYTES)
  await handle.read(buffer).catch(() => undefined)
  await handle.close()
  return /^#! *([^\n\0]*)/.exec(buffer.toString())?.[1]
}

async function startError(job: Launch, code: string): Promise<Error> {
  const program = `The program ${JSON.stringify(job.words[0])}`
  if (!START_FAULTS[code]) return new MachineError(`${program} could not be started (${code}).`)
  const interpreter = code === 'ENOENT' && (await interpreterOf(job))
  const [problem, fix] = interpreter
    ? [
        `needs ${JSON.stringify(interpreter)}, which was not found`,
        interpreter.endsWith('\r') ? 'Save it with Unix line ends.' : 'Correct its first line.',
      ]
    : START_FAULTS[code]
  return new InputError(`${program} ${problem}.`, { path: ['run'], fix })
}

async function commandNotFound({ words }: Launch, log: string): Promise<InputError> {
  const quoted = (await tailOf(log)).replace(/^/gm, '  | ')
  return new InputError(
    `${JSON.stringify(words)} ended with status ${NOT_FOUND_STATUS}: a program that it needs was not found. The end of ${log}:\n${quoted}`,
    { path: ['run'] },
  )
}

function causeOf({ status, signal, timedOut }: Ending, { timeout }: Launch): string | undefined {
  if (timedOut) return `timed out after ${timeout} s`
  if (signal) return `was ended by ${signal}`
  return status === 0 ? undefined : `ended with status ${status}`
}

async function hasMatch(logs: readonly string[], pattern: RegExp): Promise<boolean> {
  for (const log of logs) if (await hasLine(log, pattern)) return true
  return false
}

async function faultOf(
  job: Launch,
  ending: Ending,
  copy: FreshCopy,
  converged?: RegExp | false,
): Promise<Fault | undefined> {
  const logs = await newFoamLogs(copy)
  const latest = logs.filter((log) => log !== job.log).pop() ?? job.log
  const cause = causeOf(ending, job)
  const scope = converged ? 'old' : 'all'
  const foam =
    converged === false ? undefined : await foamFault(logs, copy, cause ? 'crashes' : scope)
  if (cause && foam) return { cause: `${cause}: it ${foam.cause}`, log: foam.log }
  if (cause) {
    // The step that was at work says most, unless the script itself gave up with a message.
    const hasLastWord = !ending.timedOut && (await tailOf(job.log)) !== ''
    return { cause, log: hasLastWord ? job.log : latest }
  }
  if (foam || !converged || (await hasMatch([job.log, ...logs], converged))) return foam
  return { cause: `did not converge: no line of its log matches ${converged}`, log: latest }
}

/** @throws InputError if no run could succeed. */
export async function failureOf(
  job: Launch,
  ending: Ending,
  copy: FreshCopy,
  converged?: RegExp | false,
): Promise<SolverRun['failure']> {
  if (ending.startError) throw await startError(job, ending.startError)
  const fault = await faultOf(job, ending, copy, converged)
  if (!fault) return undefined
  if (ending.status === NOT_FOUND_STATUS) {
    const programs = [job.words[0], (await interpreterOf(job)) ?? '']
    if (programs.some((name) => SHELL.test(name))) throw await commandNotFound(job, fault.log)
  }
  return { cause: fault.cause, tail: await tailOf(fault.log) }
}
