import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import {
  type DataOpener,
  type DataSource,
  InputError,
  type OpenDataOptions,
  type OpenFile,
  openData,
  type Registry,
} from '@subspan/core'
import { explaining } from './files'
import { cutsOf, expandReference, findWithin, relativeTo } from './patterns'

/** One call to the system reads under 2 GiB. */
const LARGEST_READ = 2 ** 30

function readBytes(path: string, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length)
  const descriptor = openSync(path, 'r')
  try {
    for (let done = 0; done < length; ) {
      const wanted = Math.min(length - done, LARGEST_READ)
      const count = readSync(
        descriptor,
        bytes.subarray(done, done + wanted),
        0,
        wanted,
        offset + done,
      )
      if (count === 0) throw new InputError('The file shrank while it was read.', { file: path })
      done += count
    }
    return bytes
  } finally {
    closeSync(descriptor)
  }
}

/** A file or folder on disk, for a format to read. */
function fileSource(path: string): DataSource {
  const status = explaining(path, () => statSync(path))
  const isFolder = status.isDirectory()
  if (!isFolder && !status.isFile())
    throw new InputError('This is a pipe or a device.', { file: path, fix: 'Save it to a file.' })
  const size = isFolder ? 0 : status.size
  return {
    path,
    size,
    read: (offset, length) =>
      explaining(path, () => readBytes(path, offset, Math.max(0, Math.min(length, size - offset)))),
    list: () => (isFolder ? explaining(path, () => readdirSync(path)) : undefined),
    find(relative) {
      const target = relativeTo(isFolder ? path : dirname(path), relative)
      return existsSync(target) ? fileSource(target) : undefined
    },
  }
}

/** A folder to look through file by file, with no format in between. */
export function folderSource(path: string): DataSource {
  const source = existsSync(path) ? fileSource(path) : undefined
  if (source?.list()) return source
  throw new InputError('There is no such folder.', { file: path, fix: 'Check the path.' })
}

/** Splits `FILE:NAME` after the longest part that exists, since either may hold a colon. */
function splitReference(reference: string, folder: string): { path: string; name?: string } {
  for (const cut of cutsOf(reference)) {
    const path = relativeTo(folder, reference.slice(0, cut))
    if (existsSync(path)) return { path, name: reference.slice(cut + 1) || undefined }
  }
  return { path: relativeTo(folder, reference) }
}

/** Where `openFile` looks, and which formats it tries. */
export interface OpenFileOptions extends Pick<OpenDataOptions, 'formats'> {
  /** What a relative path starts from. @defaultValue the working folder */
  readonly folder?: string
}

/** Opens `FILE` or `FILE:NAME` with the registry's formats. */
export async function openFile(
  registry: Registry,
  reference: string,
  { folder = '.', formats }: OpenFileOptions = {},
): Promise<OpenFile> {
  const { path, name } = splitReference(reference, folder)
  return openData(registry, fileSource(path), { name, formats })
}

/** Opens files as `openFile` does, and finds those that a pattern stands for. */
export function fileOpener(registry: Registry, options: OpenFileOptions = {}): DataOpener {
  const expand: DataOpener['expand'] = (pattern, within) =>
    within ? findWithin(within, pattern) : expandReference(pattern, options.folder ?? '.')
  return Object.assign((reference: string) => openFile(registry, reference, options), { expand })
}
