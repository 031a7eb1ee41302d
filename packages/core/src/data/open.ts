import { InputError, withinFile } from '../errors/input-error'
import { suggest } from '../errors/suggest'
import { FORMAT } from '../registry/kinds'
import type { Registry } from '../registry/plugin'
import type { FileContents } from './contents'
import { convertEntry, isNumericEntry } from './convert'
import type { DataEntry, DataFile, DataSource } from './format'

const HEAD_BYTES = 8192

/** What to look for in a file, and how to read it. */
export interface OpenDataOptions {
  /** The entry wanted: the `NAME` of `FILE:NAME`. */
  readonly name?: string
  /** Options for formats, by id, such as `{ table: { decimal: 'comma' } }`. */
  readonly formats?: Readonly<Record<string, object>>
}

/** A file that a format has recognized and listed. */
export interface OpenFile extends DataFile {
  readonly path: string
  /** The id of the format that read it. */
  readonly format: string
  /** The entry that the user named. */
  readonly name?: string
}

/** Opens a file or folder with the format that recognizes its content. */
export function openData(
  registry: Registry,
  source: DataSource,
  { name, formats = {} }: OpenDataOptions = {},
): Promise<OpenFile> {
  return withinFile(source.path, async () => {
    const isFolder = source.list() !== undefined
    const head = isFolder ? new Uint8Array() : source.read(0, HEAD_BYTES)
    const known = await Promise.all(
      registry.providers(FORMAT).map(async ({ id }) => ({
        id,
        format: await registry.create(FORMAT, { ...formats[id], use: id }),
      })),
    )
    const fitting = known.filter(({ format }) => format.recognizes(source, head))
    const chosen = fitting.find(({ format }) => !format.lastResort) ?? fitting[0]
    if (chosen)
      return { ...(await chosen.format.open(source)), path: source.path, format: chosen.id, name }
    if (!isFolder && source.size === 0) throw new InputError('The file is empty.')
    throw new InputError(`This ${isFolder ? 'folder' : 'file'} is in no known format.`, {
      fix: `The formats are: ${known.map(({ id }) => id).join(', ') || 'none'}.`,
    })
  })
}

function isOnPart(entry: DataEntry): boolean {
  return entry.kind === 'array' && entry.name.startsWith(`${entry.field?.part}:`)
}

/** The entry that the user named, or else the only one that suits, apart from those on patches. */
export function chooseEntry<T extends DataEntry>(
  { path, name, entries }: OpenFile,
  suits: (entry: DataEntry) => entry is T,
  wanted: string,
): T {
  const suitable = entries.filter(suits)
  const names = suitable.map((entry) => entry.name)
  if (name === undefined) {
    const whole = suitable.filter((entry) => !isOnPart(entry))
    if (whole.length === 1 || suitable.length === 1) return whole[0] ?? suitable[0]
    if (suitable.length === 0) throw new InputError(`It holds no ${wanted}.`, { file: path })
    throw new InputError(`It holds several entries: ${names.slice(0, 20).join(', ')}.`, {
      file: path,
      fix: `Name one, as in ${path}:${names[0]}`,
    })
  }
  const bare = (text: string): string => text.replace(/^\//, '')
  const entry = entries.find((candidate) => bare(candidate.name) === bare(name))
  if (!entry)
    throw new InputError(`It holds nothing named "${name}".`, {
      file: path,
      fix: suggest(name, names),
    })
  if (suits(entry)) return entry
  throw new InputError(`"${name}" (${entry.type}) holds no ${wanted}.`, { file: path })
}

/** Reads a file's named or only entry in one of the forms of `FileContents`. */
export function readContent<Form extends keyof FileContents>(
  file: OpenFile,
  form: Form,
): FileContents[Form] {
  return withinFile(file.name ? `${file.path}:${file.name}` : file.path, () =>
    form === 'mesh'
      ? chooseEntry(file, (entry) => entry.kind === 'mesh', 'mesh').read()
      : convertEntry(chooseEntry(file, isNumericEntry, 'array of numbers'), form),
  ) as FileContents[Form]
}
