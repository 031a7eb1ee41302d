import { dirname, parse, resolve } from 'node:path'
import { decodeText, InputError, type ProgramRequest, type Registry } from '@subspan/core'
import type { FileOpener } from '../case/files'
import { type Case, resolveCaseIn } from '../case/resolve'
import { type CaseSource, parseCase } from '../case/source'
import { fileOpener } from './data-file'
import { readInput } from './files'
import { locateProgram } from './program'

/** The YAML parser takes neither bare CR line ends nor the no-break spaces that pasting leaves. */
function plainSpacing(text: string): string {
  return text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ')
}

/** Reads a YAML or JSON case file, and lays `path.to.key=value` overrides over it. */
export async function readCase(
  file: string,
  overrides: readonly string[] = [],
): Promise<CaseSource> {
  return parseCase(plainSpacing(decodeText(await readInput(file))), file, overrides)
}

/** Resolves a case and works on it. Input errors from either gain their file and line. */
export async function withCase<T>(
  registry: Registry,
  source: CaseSource,
  work: (study: Case) => T | Promise<T>,
): Promise<T> {
  const folder = dirname(source.file)
  const open: FileOpener = Object.assign(fileOpener(registry, { folder }), {
    program: (request: ProgramRequest) => locateProgram(request, folder),
    locate: (path: string) => resolve(folder, path),
  })
  try {
    const defaultName = parse(source.file).name
    return await work(await resolveCaseIn(registry, source.content, { defaultName, open }))
  } catch (error) {
    throw InputError.is(error) ? source.locate(error) : error
  }
}

/** Changes to a case file as it is opened. */
export interface OpenCaseOptions {
  /** Each is `path.to.key=value`, as for the command's `--set`. */
  readonly set?: readonly string[]
}

/**
 * Reads a YAML or JSON case file and the files that it names, and validates it. The `plugins` that
 * it lists are not loaded: give them to the registry.
 *
 * @throws InputError with the file and line at fault.
 */
export async function openCase(
  registry: Registry,
  file: string,
  { set }: OpenCaseOptions = {},
): Promise<Case> {
  return withCase(registry, await readCase(file, set), (study) => study)
}
