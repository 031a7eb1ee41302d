import { basename, isAbsolute, resolve } from 'node:path'
import { type DataSource, InputError, type Logger, lazy } from '@subspan/core'
import type { File } from 'h5wasm/node'
import { damaged } from '../limits'
import { readSuperblock, type Superblock } from './storage/cursor'

export type Library = typeof import('h5wasm/node')

export async function loadLibrary(): Promise<Library> {
  const library = await import('h5wasm/node')
  const module = await library.ready
  module.activate_throwing_error_handler()
  return library
}

/** The library reports a stack of errors; the innermost says the most. */
function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error)
  return [...message.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? message.split('\n')[0]
}

/** Runs calls to the library, whose failures are faults of the file. */
function guarded<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw InputError.is(error) ? error : damaged(`HDF5 cannot read it (${causeOf(error)}).`)
  }
}

/** An HDF5 file, which is open only while it is being read. */
export class Hdf5File {
  readonly superblock: () => Superblock
  /** The names in each group that has been searched. */
  readonly members = new Map<string, ReadonlySet<string>>()
  private handle?: File

  constructor(
    readonly library: Library,
    readonly source: DataSource,
    readonly logger: Logger,
  ) {
    this.superblock = lazy(() => readSuperblock(source))
  }

  /** Opens the file for the length of `work`, unless it is open already. */
  use<T>(work: (file: File) => T): T {
    return guarded(() => {
      if (this.handle) return work(this.handle)
      const handle = new this.library.File(resolve(this.source.path), 'r')
      this.handle = handle
      try {
        return work(handle)
      } finally {
        this.handle = undefined
        handle.close()
      }
    })
  }

  /** A file that this one names, from where the library looks: beside this, then in the working folder. */
  neighbour(name: string): Hdf5File | undefined {
    if (name === '.') return this
    const near = isAbsolute(name) ? basename(name) : name
    const { source, library, logger } = this
    const found = source.find(name) ?? source.find(near) ?? source.find(resolve(near))
    return found && new Hdf5File(library, found, logger)
  }
}
