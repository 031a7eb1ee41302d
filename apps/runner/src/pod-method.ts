import { totalmem } from 'node:os'
import {
  equalEnergyProduct,
  fieldEnergies,
  randomizedPod,
  type StreamedPod,
  streamingPod,
} from '@subspan/basis'
import {
  type InnerProduct,
  InputError,
  type MatrixSource,
  readMatrix,
  type Services,
  type StateField,
} from '@subspan/core'
import type { SnapshotSet } from '@subspan/io/internal'
import { addScaled, columnsOf } from '@subspan/linalg'
import type { PodFlags } from './pod-flags'

/** Of the energy of the strongest field. */
const FAINT = 1e-3

export interface TimedPod extends StreamedPod {
  /** In which the modes are orthonormal. */
  readonly innerProduct?: InnerProduct
  readonly seconds: { readonly read: number; readonly decompose: number }
}

/** Snapshots that would fill over half of the memory are streamed unasked. */
function defaultMemory({ rows, cols }: MatrixSource): number | undefined {
  const half = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2
  return 8 * rows * cols > half ? half : undefined
}

/** Fields in other units may differ so much in size that the modes take no notice of one. */
function lopsidedWarning(
  { modes, singularValues }: StreamedPod,
  fields: readonly StateField[],
  weights?: InnerProduct,
): string[] {
  if (fields.length === 1) return []
  const energies = new Float64Array(fields.length)
  for (const [j, mode] of columnsOf(modes).entries())
    addScaled(energies, singularValues[j] ** 2, fieldEnergies(mode, fields, weights))
  const faint = fields.filter((_, f) => energies[f] < FAINT * Math.max(...energies))
  if (faint.length === 0) return []
  return [
    `The fields differ so much in size that the modes hardly follow ${faint.map(({ name }) => name).join(', ')}. Give --scale equal to weigh them alike.`,
  ]
}

/** The POD that the flags ask for. Time since `started` counts as reading. */
export function decomposeSnapshots(
  { linalg, random }: Services,
  { snapshots, fields, weights }: SnapshotSet,
  flags: PodFlags,
  started: number,
): TimedPod {
  const { modes, energy, center, method, memory = defaultMemory(snapshots) } = flags
  if (center !== 'none' && snapshots.cols === 1) {
    throw new InputError('Centring one snapshot leaves nothing.', { fix: 'Leave out --center.' })
  }
  if (method === 'randomized' && !modes) {
    throw new InputError('The randomized method must know how many modes to look for.', {
      fix: 'Give --modes.',
    })
  }
  if (method !== 'randomized' && flags.seed !== undefined) {
    throw new InputError('The exact method draws no random numbers.', {
      fix: 'Leave out --seed, or give --method randomized.',
    })
  }
  const streamed: MatrixSource = {
    rows: snapshots.rows,
    cols: snapshots.cols,
    readBlock(out, row, first) {
      const before = performance.now()
      snapshots.readBlock(out, row, first)
      reading += performance.now() - before
    },
  }
  const source = memory ? streamed : readMatrix(snapshots)
  let reading = performance.now() - started
  const innerProduct =
    flags.scale === 'equal'
      ? equalEnergyProduct(source, fields, { center, innerProduct: weights })
      : weights
  const options = { modes, energy, center, memory, innerProduct }
  const result =
    method === 'randomized' && modes
      ? randomizedPod(linalg, source, { ...options, modes, random: random(flags.seed ?? 1) })
      : streamingPod(linalg, source, options)
  const decompose = (performance.now() - started - reading) / 1000
  const warnings = [
    ...result.warnings,
    ...(flags.scale ? [] : lopsidedWarning(result, fields, weights)),
  ]
  return { ...result, warnings, innerProduct, seconds: { read: reading / 1000, decompose } }
}
