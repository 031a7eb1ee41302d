import { type DataOpener, type DatasetFiles, InputError, type Registry } from '@subspan/core'
import type { OpenFileOptions } from '@subspan/study/node'
import { fileOpener } from '@subspan/study/node/internal'
import type { SnapshotFlags, TableFlags } from './snapshot-flags'

export function fileOptions({ decimal, header }: TableFlags): OpenFileOptions {
  const headed = header ? { header: header === 'yes' } : {}
  return { formats: { table: { decimal, ...headed }, xlsx: headed } }
}

/** Opens `FILE` or `FILE:NAME` from the command line. */
export function argumentOpener(registry: Registry, flags: TableFlags): DataOpener {
  return fileOpener(registry, fileOptions(flags))
}

/** A table, or `name=FILE` for one parameter. */
function parameterFile(argument: string): string | Record<string, string> {
  const [, name, file] = /^(\w+)=(.+)$/.exec(argument) ?? []
  return name ? { [name]: file } : argument
}

export function namedOutputs(settings: readonly string[]): Record<string, string> {
  const entries = settings.map((setting): [string, string] => {
    const [, name, reference] = /^([^=]+)=(.+)$/.exec(setting) ?? []
    if (name) return [name, reference]
    throw new InputError(`Cannot read "${setting}".`, {
      file: '--output',
      fix: 'Write it as name=path:column.',
    })
  })
  const outputs = Object.fromEntries(entries)
  if (Object.keys(outputs).length === entries.length) return outputs
  throw new InputError('Two outputs have the same name.', { file: '--output', fix: 'Rename one.' })
}

/** The arguments and flags of `pod` or `fit`, as the keys of a case's `data`. */
export function snapshotFiles(
  references: readonly string[],
  { snapshots, params, ...flags }: Omit<SnapshotFlags, 'center'>,
): DatasetFiles {
  const { field, mesh, weights, times, last, from, to, every, match, missing, shapes } = flags
  return {
    snapshots: references,
    along: snapshots,
    parameters: params?.map(parameterFile),
    ...{ field, mesh, weights, times, last, from, to, every, match, missing, shapes },
  }
}
