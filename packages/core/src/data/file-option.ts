import * as z from 'zod'
import { InputError } from '../errors/input-error'
import type { FileContents } from './contents'

/** A file that has been read. It travels in place of the path, so nothing reopens the file. */
export interface LoadedFile<T> {
  /** The path as the case wrote it. */
  readonly file: string
  readonly content: T
}

/** `FILE` or `FILE:NAME` as written in a case; its content once the case is resolved. */
export type FileOption<T> = string | LoadedFile<T>

function holdsTypedArray(value: unknown): boolean {
  if (ArrayBuffer.isView(value)) return true
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsTypedArray)
}

/**
 * The schema of an option that names a file, relative to the case file.
 *
 * @example
 * options: z.strictObject({ mesh: fileOption('mesh').describe('A Gmsh file.') }),
 * create: (options) => build(fileContent(options.mesh)),
 */
export function fileOption<Form extends keyof FileContents>(
  form: Form,
): z.ZodType<FileOption<FileContents[Form]>, FileOption<FileContents[Form]>> {
  return z
    .custom<FileOption<FileContents[Form]>>()
    .check(({ value, issues }) => {
      if (typeof value === 'string') return
      if (typeof value?.file === 'string' && holdsTypedArray(value.content)) return
      issues.push({ code: 'invalid_type', expected: 'string', input: value })
    })
    .meta({ type: 'string', fileForm: form })
}

/** What the file of a `fileOption` holds. */
export function fileContent<T>(option: FileOption<T>): T {
  if (typeof option !== 'string') return option.content
  throw new InputError(`The file "${option}" has not been read.`, {
    fix: 'Resolve the case with a file reader, or give { file, content } in place of the path.',
  })
}

/** The schema of an option that names a folder, relative to the case file. Resolving the case makes it absolute. */
export const folderOption: z.ZodString = z.string().min(1).meta({ namesFolder: true })
