// Where a run lies, and the marker that says that it went well.
import { createHash } from 'node:crypto'
import { chmod, open, readdir, readFile, rename, rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import type { ParameterValues, SolverRun } from '@subspan/core'

export const LOG = 'log.subspan'
export const MARKER = '.subspan-done'
/** A folder beside the runs. It also tells runs from a template that holds them. */
export const LOCKS = '.subspan-locks'

const LONGEST_NAME = 100
const DIGEST_DIGITS = 12

export function digestOf(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('hex')
}

/** The folder for all the runs of a template, as in `duct-3fa2c81d09be`. */
export function seriesName(template: string, digest: string): string {
  const name = basename(template)
    .replace(/[^\w.-]+/g, '_')
    .replace(/^[.-]+/, '')
  return `${name.slice(0, LONGEST_NAME) || 'runs'}-${digest.slice(0, DIGEST_DIGITS)}`
}

/** As in `speed=10,width=0.3`. A long name ends in a hash. */
export function runName(values: ParameterValues): string {
  const pairs = Object.keys(values)
    .sort()
    .map((name) => `${name}=${values[name]}`)
  const whole = pairs.join(',') || 'run'
  if (whole.length <= LONGEST_NAME) return whole
  const hash = digestOf(whole).slice(0, 2 * DIGEST_DIGITS)
  return `${whole.slice(0, LONGEST_NAME - hash.length - 1)}-${hash}`
}

export async function finishedRun(folder: string, digest: string): Promise<SolverRun | undefined> {
  try {
    const marker = JSON.parse(await readFile(join(folder, MARKER), 'utf8'))
    if (marker.digest !== digest || !Number.isFinite(marker.seconds)) return undefined
    return { folder, log: join(folder, LOG), seconds: marker.seconds }
  } catch {
    return undefined
  }
}

export async function markFinished({ folder, seconds }: SolverRun, digest: string): Promise<void> {
  const draft = join(folder, `${MARKER}.draft`)
  const handle = await open(draft, 'w')
  await handle.writeFile(JSON.stringify({ digest, seconds })).finally(() => handle.close())
  await rename(draft, join(folder, MARKER))
}

async function makeWritable(folder: string): Promise<void> {
  await chmod(folder, 0o700)
  for (const entry of await readdir(folder, { withFileTypes: true }))
    if (entry.isDirectory()) await makeWritable(join(folder, entry.name))
}

/** The marker goes first, so that half a run is never taken for a whole one. */
export async function removeRun(folder: string): Promise<void> {
  const remove = (path: string) => rm(path, { recursive: true, force: true, maxRetries: 3 })
  try {
    await remove(join(folder, MARKER))
    await remove(folder)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EACCES') throw error
    await makeWritable(folder)
    await remove(folder)
  }
}
