import type { Sampler } from '@subspan/core'
import { type Backend, columnRange, selectRows } from '@subspan/linalg'
import { countUpTo, type Entries, type SpaceTimeBasis } from '../factors'
import { product } from './samplers'

/** Directions weaker than this share of the strongest are not worth a sample. */
const CUTOFF = 1e-8

/**
 * Rows that determine the spatial modes, at steps that determine the temporal ones. The greedy
 * searches on the products see only the first few spatial modes when there are few samples.
 */
export function sampleSeparately(
  linalg: Backend,
  { spatial, temporal }: SpaceTimeBasis,
  sampler: Sampler,
  rowCount: number,
  stepCount: number,
): Entries {
  const leading = columnRange(spatial, 0, Math.min(rowCount, spatial.cols))
  const rows = sampler.select({ bases: [linalg.qr(leading).q], count: rowCount }).sort()
  const { u } = linalg.svd(selectRows(temporal, countUpTo(temporal.rows - 1, 1)), {
    keep: (values) =>
      Math.min(stepCount, values.filter((value) => value > CUTOFF * values[0]).length),
  })
  const steps = sampler.select({ bases: [u], count: stepCount }).sort()
  return product(
    rows,
    steps.map((index) => index + 1),
  )
}
