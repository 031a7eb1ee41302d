import type { StreamedPod } from '@subspan/basis'
import { modelFields } from '@subspan/core'
import type { SnapshotSet } from '@subspan/io/internal'
import { planeGeometry } from '@subspan/io/internal'
import { renderPodPage } from '@subspan/report'

/** The page of the singular values and the leading modes. */
export function podPage(
  { files, snapshots, fields, grid }: SnapshotSet,
  { modes, singularValues, missing }: StreamedPod,
): string {
  const location = fields.find((field) => field.location)?.location
  return renderPodPage({
    name: files.length > 1 ? `${files[0].path} to ${files.at(-1)?.path}` : files[0].path,
    snapshots: snapshots.cols,
    singularValues,
    totalEnergy: singularValues.reduce((sum, value) => sum + value ** 2, missing ** 2),
    modes,
    fields: modelFields(fields).fields,
    geometry: grid && location && planeGeometry(grid, location),
  })
}
