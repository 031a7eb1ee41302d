import { posix } from 'node:path'
import { type DataSource, InputError, type Logger } from '@subspan/core'
import { beyondLimit, LIMITS } from '../limits'
import { Hdf5File, loadLibrary } from './library'
import { Hdf5Node } from './node'

/** What lies at a path: an object, or the reason why it cannot be reached. */
export type Listed =
  | { readonly path: string; readonly node: Hdf5Node; readonly error?: undefined }
  | { readonly path: string; readonly node?: undefined; readonly error: InputError }

export async function openRoot(source: DataSource, logger: Logger): Promise<Hdf5Node> {
  return new Hdf5Node(new Hdf5File(await loadLibrary(), source, logger))
}

function locate(group: Hdf5Node, name: string, path: string): Listed[] {
  try {
    const node = group.listed(name)
    return node ? [{ path, node }] : []
  } catch (error) {
    if (InputError.is(error)) return [{ path, error }]
    throw error
  }
}

/** All below a group, sorted by path, with the contents of groups in other files. */
export function listObjects(group: Hdf5Node, prefix = '/', files = new Set<string>()): Listed[] {
  const within = new Set(files).add(group.file.source.path)
  const objects = group.file.use(() =>
    group.paths().flatMap((name) => locate(group, name, posix.join(prefix, name))),
  )
  const listed: Listed[] = []
  for (const object of objects) {
    const { path, node } = object
    const leadsOut = node && !node.isDataset && !within.has(node.file.source.path)
    listed.push(object)
    for (const inner of leadsOut ? listObjects(node, path, within) : []) listed.push(inner)
    if (listed.length > LIMITS.entries) throw beyondLimit('The number of objects', LIMITS.entries)
  }
  return listed
}
