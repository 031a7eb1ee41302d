import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs'
import { dirname, isAbsolute, join } from 'node:path'
import { type DataSource, InputError } from '@subspan/core'

function readPart(path: string, offset: number, length: number): Uint8Array {
  const descriptor = openSync(path, 'r')
  try {
    const bytes = new Uint8Array(length)
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset))
  } finally {
    closeSync(descriptor)
  }
}

function sourceAt(path: string): DataSource | undefined {
  if (!existsSync(path)) return undefined
  const status = statSync(path)
  const isFolder = status.isDirectory()
  const size = isFolder ? 0 : status.size
  return {
    path,
    size,
    read: (offset, length) => readPart(path, offset, Math.max(0, Math.min(length, size - offset))),
    list: () => (isFolder ? readdirSync(path) : undefined),
    find: (name) => sourceAt(isAbsolute(name) ? name : join(isFolder ? path : dirname(path), name)),
  }
}

/** A folder to look through file by file, with no format in between. */
export function folderSource(path: string): DataSource {
  const source = sourceAt(path)
  if (source?.list()) return source
  throw new InputError('There is no such folder.', { file: path, fix: 'Check the path.' })
}
