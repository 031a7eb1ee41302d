import { join } from 'node:path'
import { interleavedFields } from '@subspan/core'
import { planeGeometry } from '@subspan/io'
import { renderPodPage } from '@subspan/report'
import { writeAtomically } from '@subspan/study/node'
import type { SnapshotInput } from '../snapshot-input'
import type { PodResult } from './pod-files'

function componentNames(name: string, components: number): string[] {
  if (components === 1) return [name]
  return Array.from({ length: components }, (_, k) => `${name} ${components <= 3 ? 'xyz'[k] : k}`)
}

/** Writes `report.html`: the singular values and the leading modes. */
export function writePodPage(
  folder: string,
  { files, snapshots, placement }: SnapshotInput,
  { modes, singularValues }: PodResult,
): Promise<void> {
  const { components = 1 } = placement ?? snapshots.field ?? {}
  const page = renderPodPage({
    name: files.length > 1 ? `${files[0].path} to ${files.at(-1)?.path}` : files[0].path,
    snapshots: snapshots.count,
    singularValues,
    modes,
    fields: interleavedFields(componentNames(snapshots.name, components), modes.rows / components),
    geometry: placement && planeGeometry(placement.grid, placement.location),
  })
  return writeAtomically(join(folder, 'report.html'), page)
}
