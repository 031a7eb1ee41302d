import type { StreamedPod } from '@subspan/basis'
import { interleavedFields } from '@subspan/core'
import type { SnapshotInput } from '@subspan/io/internal'
import { planeGeometry } from '@subspan/io/internal'
import { renderPodPage } from '@subspan/report'
import { componentNames } from '@subspan/surrogate/internal'

/** The page of the singular values and the leading modes. */
export function podPage(
  { files, snapshots, placement }: SnapshotInput,
  { modes, singularValues, missing }: StreamedPod,
): string {
  const { components = 1 } = placement ?? snapshots.field ?? {}
  return renderPodPage({
    name: files.length > 1 ? `${files[0].path} to ${files.at(-1)?.path}` : files[0].path,
    snapshots: snapshots.count,
    singularValues,
    totalEnergy: singularValues.reduce((sum, value) => sum + value ** 2, missing ** 2),
    modes,
    fields: interleavedFields(componentNames(snapshots.name, components), modes.rows / components),
    geometry: placement && planeGeometry(placement.grid, placement.location),
  })
}
