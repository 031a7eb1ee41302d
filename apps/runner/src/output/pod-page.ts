import type { StreamedPod } from '@subspan/basis'
import { modelFields } from '@subspan/core'
import type { SnapshotSet } from '@subspan/io/internal'
import { renderPodPage } from '@subspan/report'
import { viewerScript } from '../live/viewer-script'

/** The page of the singular values and the leading modes. */
export function podPage(
  { files, snapshots, fields, grid }: SnapshotSet,
  { modes, singularValues, missing }: StreamedPod,
): string {
  return renderPodPage(
    {
      name: files.length > 1 ? `${files[0].path} to ${files.at(-1)?.path}` : files[0].path,
      snapshots: snapshots.cols,
      singularValues,
      totalEnergy: singularValues.reduce((sum, value) => sum + value ** 2, missing ** 2),
      modes,
      ...modelFields(fields),
      mesh: grid && { grid, fields },
    },
    { viewerScript },
  )
}
