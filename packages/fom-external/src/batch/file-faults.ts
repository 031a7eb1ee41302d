import { getSystemErrorMap } from 'node:util'
import { InputError, MachineError } from '@subspan/core'

const INPUT_FAULTS = /^E(ACCES|PERM|ROFS|NOENT|NOTDIR|EXIST|LOOP|NAMETOOLONG)$/

/** Turns an error of the file system into one that the command prints without a stack trace. */
export function explained(error: unknown, file: string): unknown {
  const { code = '', errno, path = file } = (error ?? {}) as NodeJS.ErrnoException
  if (errno === undefined) return error
  const problem = `The system says: ${getSystemErrorMap().get(errno)?.[1] ?? code}.`
  if (!INPUT_FAULTS.test(code)) return new MachineError(`${path}: ${problem}`, { cause: error })
  return new InputError(problem, { file: path, fix: 'Check this path, and the rights on it.' })
}
