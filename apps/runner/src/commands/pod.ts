import { applyInnerProduct, pod } from '@subspan/basis'
import { InputError } from '@subspan/core'
import { addScaled, column, type Matrix } from '@subspan/linalg'
import { EXIT, type ExitStatus } from '../exit'
import type { CommonFlags } from '../flags'
import { spectrumRows, writePod } from '../output/pod-files'
import { formatNumber, formatTable, printResult } from '../output/table'
import { openSession, outputFolder } from '../session'
import type { SnapshotFlags } from '../snapshot-flags'
import { openSnapshots } from '../snapshot-input'

const LISTED_MODES = 20

/** Subtracts the mean or the first snapshot in place, and returns it. */
function center(snapshots: Matrix, on: SnapshotFlags['center']): Float64Array | undefined {
  if (on === 'none') return undefined
  if (snapshots.cols === 1)
    throw new InputError('Centring one snapshot leaves nothing.', { fix: 'Leave out --center.' })
  const offset = new Float64Array(snapshots.rows)
  const count = on === 'mean' ? snapshots.cols : 1
  for (let j = 0; j < count; j++) addScaled(offset, 1 / count, column(snapshots, j))
  for (let j = 0; j < snapshots.cols; j++) addScaled(column(snapshots, j), -1, offset)
  return offset
}

/** The largest entry of |G - I|. */
function distanceFromIdentity({ rows, data }: Matrix): number {
  return data.reduce(
    (most, value, k) => Math.max(most, Math.abs(value - (k % (rows + 1) ? 0 : 1))),
    0,
  )
}

function spectrumTable(singularValues: Float64Array, kept: number): string {
  const rows = spectrumRows(singularValues)
    .slice(0, kept)
    .filter((_, j) => j < LISTED_MODES || j === kept - 1)
    .map(([mode, value, energy]) => [String(mode), formatNumber(value, 10), energy.toFixed(8)])
  return formatTable(['mode', 'singular value', 'energy'], rows)
}

export default async function podCommand(
  references: readonly string[],
  flags: CommonFlags & SnapshotFlags,
): Promise<ExitStatus> {
  const { registry, logger } = await openSession(flags)
  const { linalg } = registry.services
  const started = performance.now()
  const { files, snapshots, innerProduct, placement } = await openSnapshots(
    registry,
    references,
    flags,
  )
  const values = snapshots.readAll()
  const read = performance.now()
  const offset = center(values, flags.center)
  const { modes, singularValues, warnings } = pod(linalg, values, {
    modes: flags.modes,
    energy: flags.energy,
    innerProduct,
  })
  const seconds = { read: (read - started) / 1000, decompose: (performance.now() - read) / 1000 }
  for (const warning of warnings) logger.warn(warning)

  const dual = applyInnerProduct(innerProduct, modes)
  const coefficients = linalg.multiply(dual, values, { transposeA: true })
  const orthogonalityError = distanceFromIdentity(
    linalg.multiply(dual, modes, { transposeA: true }),
  )
  const folder = outputFolder(flags, files[0].path, '-pod')
  await writePod(folder, { modes, singularValues, coefficients, offset }, placement)
  const summary = {
    unknowns: snapshots.unknowns,
    snapshots: snapshots.count,
    modes: modes.cols,
    singularValues: [...singularValues.subarray(0, modes.cols)],
    orthogonalityError,
    seconds,
    backend: linalg.name,
    out: folder,
  }
  printResult(flags, summary, () => spectrumTable(singularValues, modes.cols))
  logger.note(
    `${modes.cols} modes from ${snapshots.count} snapshots of ${snapshots.unknowns} values are in ${folder}`,
  )
  return EXIT.done
}
