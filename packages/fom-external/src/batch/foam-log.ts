// What one of OpenFOAM's logs says.
import { forEachLine } from './log'

export interface FoamLog {
  readonly file: string
  crash?: string
  lacksProgram?: boolean
  /** The programs that `runApplication` left out, because their logs were there already. */
  readonly skipped: string[]
  hasTimeLoop?: boolean
  /** The last time that a solver completed. What follows is of that solver too. */
  time?: number
  /** It is steady, and has a `residualControl`. */
  hasCriteria?: boolean
  hasConverged?: boolean
  hasEnded?: boolean
}

const CRASHES: readonly [sign: RegExp, cause: string][] = [
  [/FOAM FATAL (IO )?ERROR/, 'met a FOAM FATAL error'],
  // A sound log says "Floating point exception trapping enabled".
  [/sigFpe::sigHandler|Floating point exception(?! trapping)/, 'met a floating point exception'],
  [/sigSegv::sigHandler|Segmentation fault/, 'met a segmentation fault'],
]

export async function readFoamLog(file: string): Promise<FoamLog> {
  const log: FoamLog = { file, skipped: [] }
  let time: number | undefined
  let hasCriteria = false
  await forEachLine(file, (line) => {
    log.crash ??= CRASHES.find(([sign]) => sign.test(line))?.[1]
    if (/^Exec +:/.test(line)) hasCriteria = false
    else if (/^SIMPLE: convergence criteria/i.test(line)) hasCriteria = true
    else if (line.startsWith('Starting time loop')) log.hasTimeLoop = true
    else if (line.startsWith('Time = ')) time = Number.parseFloat(line.slice('Time = '.length))
    else if (line.startsWith('ExecutionTime = '))
      Object.assign(log, { time, hasCriteria, hasConverged: false, hasEnded: false })
    else if (line.includes('solution converged')) log.hasConverged = true
    else if (/^End\b/i.test(line)) log.hasEnded = true
    else if (/: (command )?not found$/.test(line)) log.lacksProgram = true
    else if (/^\S+ already run on /.test(line)) log.skipped.push(line.split(' ')[0])
  })
  return log
}
