import { orthogonalityError, type StreamedPod } from '@subspan/basis'
import type { Logger } from '@subspan/core'
import { openSnapshots } from '@subspan/io/internal'
import { columnsOf } from '@subspan/linalg'
import { writeTogether } from '@subspan/study/node/internal'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { argumentOpener, snapshotFiles } from '../open-argument'
import { spectrumRows, writePod } from '../output/pod-files'
import { formatNumber, formatTable, printResult } from '../output/table'
import type { PodFlags } from '../pod-flags'
import { decomposeSnapshots } from '../pod-method'
import { openSession, outputFolder } from '../session'

const LISTED_MODES = 20

function spectrumTable(result: StreamedPod, withBounds: boolean): string {
  const kept = result.modes.cols
  const rows = spectrumRows(result)
    .slice(0, kept)
    .filter((_, j) => j < LISTED_MODES || j === kept - 1)
    .map(([mode, value, energy]) => [
      String(mode),
      formatNumber(value, 10),
      energy.toFixed(8),
      ...(withBounds ? [result.errorBounds[mode - 1].toExponential(1)] : []),
    ])
  return formatTable(
    ['mode', 'singular value', 'energy', ...(withBounds ? ['error bound'] : [])],
    rows,
  )
}

/** The algebra saw zeros there. */
function markMissing({ modes, offset }: StreamedPod, missing: Int32Array, logger: Logger): void {
  if (missing.length === 0) return
  logger.note(`${missing.length} of the ${modes.rows} values are missing, and are left out.`)
  for (const vector of [...columnsOf(modes), ...(offset ? [offset] : [])]) {
    for (const entry of missing) vector[entry] = Number.NaN
  }
}

export default async function podCommand(
  references: readonly string[],
  flags: CommonFlags & PodFlags,
): Promise<ExitStatus> {
  const { registry, logger } = await openSession(flags)
  const { linalg } = registry.services
  if (flags.output)
    logger.warn('--output has no effect on a decomposition; `subspan fit` reads it.')
  const started = performance.now()
  const input = await openSnapshots(
    logger,
    snapshotFiles(references, flags),
    argumentOpener(registry, flags),
  )
  const { files, snapshots, fields } = input
  const result = decomposeSnapshots(registry.services, input, flags, started)
  const orthogonality = orthogonalityError(linalg, result.modes, result.innerProduct)
  markMissing(result, snapshots.missing(), logger)
  const { modes, singularValues, errorBounds, seconds } = result
  for (const warning of result.warnings) logger.warn(warning)

  const folder = outputFolder(flags, files[0].path, '-pod')
  await writeTogether(folder, { kind: 'pod' }, async (set) => {
    await writePod(set, result, input)
    if (!flags.report) return
    const { podPage } = await import('../output/pod-page')
    await set.write('report.html', podPage(input, result))
  })
  const summary = {
    unknowns: snapshots.rows,
    snapshots: snapshots.cols,
    fields: fields.map(({ name }) => name),
    modes: modes.cols,
    singularValues: [...singularValues.subarray(0, modes.cols)],
    errorBounds: [...errorBounds.subarray(0, modes.cols)],
    orthogonalityError: orthogonality,
    seconds,
    backend: linalg.name,
    out: folder,
  }
  const withBounds = flags.memory !== undefined || result.missing > 0
  printResult(flags, summary, () => spectrumTable(result, withBounds))
  logger.note(
    `${modes.cols} modes from ${snapshots.cols} snapshots of ${snapshots.rows} values are in ${folder}`,
  )
  return EXIT.done
}
