import { createHash } from 'node:crypto'
import { existsSync, readFileSync, type Stats, statSync } from 'node:fs'
import { delimiter, resolve } from 'node:path'
import { InputError, type Program, type ProgramRequest } from '@subspan/core'

/** A larger file is known by its size and time of change. */
const LARGEST_HASHED_BYTES = 2 ** 24

function fileStatus(path: string): Stats | undefined {
  const status = existsSync(path) ? statSync(path) : undefined
  return status?.isFile() ? status : undefined
}

function markOf(path: string): Buffer | string {
  const status = fileStatus(path)
  if (!status) return ''
  const stamp = `${status.size} ${status.mtimeMs}`
  try {
    return status.size > LARGEST_HASHED_BYTES ? stamp : readFileSync(path)
  } catch {
    // A program may be executable and yet not readable.
    return stamp
  }
}

/**
 * A command that may be started in this folder. Its digest covers the program, each argument that
 * names a file (also as `--key=FILE`), and the files to watch.
 */
export function locateProgram({ run, watch = [] }: ProgramRequest, within: string): Program {
  const folder = resolve(within)
  if (!run[0]) throw new InputError('The command names no program.')
  if (!existsSync(folder))
    throw new InputError(`The solver's folder ${JSON.stringify(folder)} does not exist.`, {
      fix: 'Name the command with --solver.',
    })
  const absent = watch.find((file) => !fileStatus(resolve(folder, file)))
  if (absent !== undefined)
    throw new InputError(`There is no file ${JSON.stringify(absent)} to watch.`)
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .map((entry) => resolve(folder, entry, run[0]))
    .find(fileStatus)
  const values = run.map((word) => word.slice(word.indexOf('=') + 1))
  const hash = createHash('sha256')
  for (const file of new Set([onPath ?? run[0], ...run, ...values, ...watch]))
    hash.update(markOf(resolve(folder, file))).update('\0')
  return { words: run, folder, watch, digest: hash.digest('hex'), mayStart: true }
}
