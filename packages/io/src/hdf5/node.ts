import { posix } from 'node:path'
import { InputError } from '@subspan/core'
import type { Dataset, Group, Metadata } from 'h5wasm/node'
import { beyondLimit, LIMITS } from '../limits'
import type { Hdf5File } from './library'
import { Cursor } from './storage/cursor'
import { readStorage, type Storage } from './storage/storage'
import { type AttributeValue, readAttribute } from './values'

/** The library's own limit. */
const MOST_LINKS = 16

export function absentError(problem: string): InputError {
  return new InputError(problem, { fix: 'Keep the files that were written together in one place.' })
}

/** A group or dataset, in the file that truly holds it: links are followed on the way to it. */
export class Hdf5Node {
  private readonly known: { metadata?: Metadata; attributes?: readonly string[] } = {}

  constructor(
    readonly file: Hdf5File,
    readonly path = '/',
    readonly isDataset = false,
  ) {}

  use<T>(work: (object: Dataset) => T): T {
    return this.file.use(({ file_id }) => work(new this.file.library.Dataset(file_id, this.path)))
  }

  private useGroup<T>(work: (group: Group) => T): T {
    return this.file.use(({ file_id }) => work(new this.file.library.Group(file_id, this.path)))
  }

  /** Of a group's members, in the order of their creation if the file keeps it. */
  names(): string[] {
    return this.isDataset ? [] : this.useGroup((group) => group.keys())
  }

  /** The paths of all below a group, sorted. They pass through no links. */
  paths(): string[] {
    const paths = this.useGroup((group) => group.paths())
    if (paths.length > LIMITS.entries) throw beyondLimit('The number of objects', LIMITS.entries)
    return paths
  }

  /**
   * The object at a path, which may be relative to this group.
   *
   * @throws InputError if a link on the way leads nowhere.
   */
  find(path: string, links = 0): Hdf5Node | undefined {
    let node: Hdf5Node | undefined = path.startsWith('/') ? new Hdf5Node(this.file) : this
    for (const name of path.split('/')) {
      if (name !== '' && name !== '.')
        node = node?.isDataset ? undefined : node?.member(name, links)
    }
    return node
  }

  /** The same for a path whose last part alone may be a link, and for a `name` that exists. */
  listed(name: string, links = 0): Hdf5Node | undefined {
    const path = posix.join(this.path, name)
    if (links > MOST_LINKS) throw beyondLimit(`The chain of links at "${path}"`, MOST_LINKS)
    return this.file.use((root) => {
      const { filename, obj_path } = root.get_external_link(path)
      const target = filename === undefined ? root.get_link(path) : obj_path
      if (target === null) {
        const type = root.get_type(path)
        const { H5G_DATASET, H5G_GROUP } = this.file.library.Module
        if (type !== H5G_DATASET && type !== H5G_GROUP) return undefined
        return new Hdf5Node(this.file, path, type === H5G_DATASET)
      }
      const file = this.file.neighbour(filename ?? '.')
      if (!file) throw absentError(`"${path}" links to the file ${filename}, which is absent.`)
      const start = new Hdf5Node(file, filename === undefined ? posix.dirname(path) : '/')
      const node = start.find(target, links + 1)
      if (node) return node
      throw absentError(`"${path}" links to "${target}" in ${file.source.path}, which is absent.`)
    })
  }

  private member(name: string, links: number): Hdf5Node | undefined {
    const { members } = this.file
    if (!members.has(this.path)) members.set(this.path, new Set(this.names()))
    return members.get(this.path)?.has(name) ? this.listed(name, links) : undefined
  }

  get metadata(): Metadata {
    this.known.metadata ??= this.use(({ metadata }) => metadata)
    return this.known.metadata
  }

  get attributeNames(): readonly string[] {
    this.known.attributes ??= this.use(({ attrs }) => Object.keys(attrs))
    return this.known.attributes
  }

  /** Undefined unless it is text or numbers. */
  attribute(name: string): AttributeValue | undefined {
    if (!this.attributeNames.includes(name)) return undefined
    return this.use((object) => readAttribute(this.file.library, object, name))
  }

  storage(): Storage {
    const file = this.file.superblock()
    const { ref_data } = this.use((dataset) => dataset.create_reference())
    return readStorage(file, new Cursor(file, Uint8Array.from(ref_data)).integer(8), this.metadata)
  }
}
