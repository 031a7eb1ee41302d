import { pod } from '@subspan/basis'
import type { HyperreductionTarget, Logger, Services } from '@subspan/core'
import { addScaled, type Backend, columnRange, type Matrix, matrix } from '@subspan/linalg'
import type { SnapshotSketch } from './sketch'

export interface SnapshotBasis {
  /** Orthonormal, and at least as wide as the basis of the state. */
  readonly basis: Matrix
  /** `basis`, then the vectors that follow it. */
  readonly extended: Matrix
}

export interface BasisRequest {
  /** What the snapshots are of, for warnings. */
  readonly label: string
  readonly modes: number
  readonly extendTo: number
  /** Whether the case asked for `modes`, and so should hear of a shortfall. */
  readonly asked: boolean
}

/** The POD of the collected snapshots. */
export function snapshotBasis(
  { linalg, logger }: Services,
  target: HyperreductionTarget,
  sketch: SnapshotSketch,
  { label, modes, extendTo, asked }: BasisRequest,
): SnapshotBasis {
  warnOfRejected(logger, sketch)
  const { columns } = sketch
  const extended = columns.data.some((value) => value !== 0)
    ? pod(linalg, columns, { modes, extendTo }).extendedModes
    : matrix(columns.rows, 0)
  const rank = extended.cols
  if (rank < modes && (asked || rank < target.modes)) {
    logger.warn(
      `The ${label} snapshots have rank ${rank}, so they give ${rank} of the ${modes} modes asked for.`,
    )
  }
  if (rank >= target.modes)
    return { basis: columnRange(extended, 0, Math.min(modes, rank)), extended }
  const basis = completeFromState(linalg, target, extended)
  return { basis, extended: basis }
}

export function warnOfRejected(logger: Logger, { rejected }: SnapshotSketch): void {
  if (rejected === 0) return
  logger.warn('A training run of the hyper-reduction diverged, so its sample may be poor.')
}

/** Fewer vectors than the state has modes leave the step undetermined; M modes supplies the rest. */
function completeFromState(linalg: Backend, target: HyperreductionTarget, basis: Matrix): Matrix {
  const { q } = linalg.qr(target.massModes(target.modes))
  if (basis.cols === 0) return q
  const inside = linalg.multiply(basis, linalg.multiply(basis, q, { transposeA: true }))
  addScaled(q.data, -1, inside.data)
  const result = matrix(basis.rows, target.modes)
  result.data.set(basis.data)
  result.data.set(
    pod(linalg, q, { modes: target.modes - basis.cols }).modes.data,
    basis.data.length,
  )
  return result
}
