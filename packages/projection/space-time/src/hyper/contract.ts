import type { Hyperreduction, Model, MultistepScheme } from '@subspan/core'
import type { Matrix } from '@subspan/linalg'
import type { Entries, SpaceTimeBasis } from '../factors'
import type { TemporalBasis } from '../temporal'

/** Where residuals are taken (section 5.2): training iterates, projected runs, or random points. */
export type ResidualSource = 'reduced' | 'projected' | 'random'

/** What a space-time projection hands to a space-time hyper-reduction. Rows are already scaled. */
export interface SpaceTimeTarget {
  readonly model: Model
  readonly scheme: MultistepScheme
  readonly steps: number
  /** The basis of the state. */
  readonly state: SpaceTimeBasis
  readonly temporalBasis: TemporalBasis
  /** Each gives one residual, a column for each step, in a buffer that the next reuses. */
  residuals(source: ResidualSource): readonly (() => Matrix)[]
  /** The state's decompositions cut later, with the spatial modes times M. */
  massBasis(modes: number, temporalModes: number): SpaceTimeBasis
}

export interface SpaceTimeSample {
  /** Rising by step, then by row. */
  readonly entries: Entries
  /** The basis of a gappy fit; absent for collocation. */
  readonly basis?: SpaceTimeBasis
}

export interface SpaceTimeHyperreduction extends Hyperreduction {
  trainInSpaceTime(target: SpaceTimeTarget): SpaceTimeSample
}

export function samplesTime(method: Hyperreduction): method is SpaceTimeHyperreduction {
  return 'trainInSpaceTime' in method
}
