import {
  type DataOpener,
  defineKind,
  type FileContents,
  InputError,
  type Kind,
  type Part,
  type PartSpec,
  type Program,
  type ProgramRequest,
  type Registry,
  readContent,
  withinKey,
} from '@subspan/core'
import * as z from 'zod'

export interface FileOpener extends DataOpener {
  /** The absolute path of a folder. */
  readonly locate?: (path: string) => string
  /** Locates a command, where programs can be started. */
  readonly program?: (request: ProgramRequest) => Program
}

export const refuseFiles: FileOpener = (reference) => {
  throw new InputError(`The file "${reference}" cannot be read here.`, {
    fix: 'Give { file, content } in place of the path, or use openCase of @subspan/study/node.',
  })
}

/** A fault names the file in its text, which leaves its place free for the case's line. */
export async function underKey<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (error) {
    if (!InputError.is(error)) throw error
    const { fix } = error.details
    throw new InputError(error.with({ fix: undefined }).message, { fix })
  }
}

export function readNamedFile<Form extends keyof FileContents>(
  open: FileOpener,
  reference: string,
  form: Form,
): Promise<FileContents[Form]> {
  return underKey(async () => readContent(await open(reference), form))
}

/** Validates a part, fills in its defaults, and puts each file that it names in place of the path. */
export async function resolveWithFiles(
  registry: Registry,
  open: FileOpener,
  kind: Kind,
  part: Part,
): Promise<PartSpec> {
  function loadPart(partKind: Kind, value: Part): Promise<unknown> {
    return load(registry.provider(partKind, value).options, value)
  }

  async function load(schema: z.core.$ZodType | undefined, value: unknown): Promise<unknown> {
    if (!schema || value === undefined || value === null) return value
    const { fileForm, partKind, namesProgram, namesFolder } = z.globalRegistry.get(schema) ?? {}
    if (namesFolder) return open.locate?.(value as string) ?? value
    if (namesProgram) {
      const request = Array.isArray(value) ? { run: value } : (value as ProgramRequest | Program)
      return 'run' in request && open.program ? open.program(request) : value
    }
    if (fileForm) {
      if (typeof value !== 'string') return value
      return {
        file: value,
        content: await readNamedFile(open, value, fileForm as keyof FileContents),
      }
    }
    if (typeof partKind === 'string') {
      // A part that may leave out its id is resolved by its owner.
      return (value as PartSpec).use ? loadPart(defineKind(partKind), value as Part) : value
    }
    const { def } = (schema as z.core.$ZodTypes)._zod
    if ('innerType' in def) return load(def.innerType, value)
    if (def.type === 'union')
      return load(
        def.options.find((option) => z.safeParse(option, value).success),
        value,
      )
    if (typeof value !== 'object') return value
    if (def.type === 'array') return loadMembers(value, () => def.element)
    if (def.type === 'tuple') return loadMembers(value, (key) => def.items[Number(key)])
    if (def.type === 'record') return loadMembers(value, () => def.valueType)
    if (def.type === 'object') return loadMembers(value, (key) => def.shape[key])
    return value
  }

  async function loadMembers(
    value: object,
    schemaOf: (key: string) => z.core.$ZodType | undefined,
  ): Promise<unknown> {
    const isList = Array.isArray(value)
    const members: [string, unknown][] = []
    for (const [key, member] of Object.entries(value)) {
      const path = [isList ? Number(key) : key]
      members.push([key, await withinKey(path, () => load(schemaOf(key), member))])
    }
    return isList ? members.map(([, member]) => member) : Object.fromEntries(members)
  }

  return (await loadPart(kind, registry.resolve(kind, part))) as PartSpec
}
