import type { DatasetFiles, OpenFile, Registry } from '@subspan/core'
import { type OpenFileOptions, openFile } from '@subspan/study/node'
import type { SnapshotFlags, TableFlags } from './snapshot-flags'

export function fileOptions({ decimal }: TableFlags): OpenFileOptions {
  return { formats: decimal && { table: { decimal } } }
}

/** Opens `FILE` or `FILE:NAME` from the command line. */
export function openArgument(
  registry: Registry,
  reference: string,
  flags: TableFlags,
): Promise<OpenFile> {
  return openFile(registry, reference, fileOptions(flags))
}

/** The arguments and flags of `pod` or `fit`, as the keys of a case's `data`. */
export function snapshotFiles(
  references: readonly string[],
  { snapshots, field, mesh, weights }: Omit<SnapshotFlags, 'center'>,
): DatasetFiles {
  return { snapshots: references, along: snapshots, field, mesh, weights }
}
