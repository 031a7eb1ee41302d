import { posix } from 'node:path'
import { createRegistry, openData, readContent } from '@subspan/core'
import io from './index'

export const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))

/** Numbers of a DataView type, such as `Float64`. */
export function packed(type, values, little = true) {
  const size = Number(type.match(/\d+/)[0]) / 8
  const view = new DataView(new ArrayBuffer(size * values.length))
  const cast = type.startsWith('Big') ? BigInt : Number
  for (const [i, value] of [...values].entries()) view[`set${type}`](i * size, cast(value), little)
  return Buffer.from(view.buffer)
}

/** A file or folder among files that are held in memory, by path. */
export function sourceIn(files, path) {
  const inside = Object.keys(files).filter((name) => path === '.' || name.startsWith(`${path}/`))
  const isFile = Object.hasOwn(files, path)
  if (!isFile && inside.length === 0) return undefined
  const bytes = Buffer.from(isFile ? files[path] : '')
  const names = inside.map((name) => posix.relative(path, name).split('/')[0])
  return {
    path,
    size: bytes.length,
    read: (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
    list: () => (isFile ? undefined : [...new Set(names)]),
    find: (relative) => sourceIn(files, posix.join(isFile ? posix.dirname(path) : path, relative)),
  }
}

/** Every note and warning since the last file was opened. */
export const said = []
export const logger = { warn: (text) => said.push(text), note: (text) => said.push(text) }
const registry = createRegistry([io], { logger })

export function openIn(files, path, options) {
  said.length = 0
  return openData(registry, sourceIn(files, path), options)
}

/** Opens bytes under a name that gives no format away. */
export const open = (content, options) => openIn({ file: content }, 'file', options)

export const read = async (content, form = 'array', options = {}) =>
  readContent(await open(content, options), form)
