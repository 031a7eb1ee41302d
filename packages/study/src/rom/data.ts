import type {
  AffineMap,
  Basis,
  ParameterValues,
  PartSpec,
  TimeGrid,
  TrainedProjection,
} from '@subspan/core'
import type { FieldSpread } from '../errors/spread'
import type { Evidence } from '../trust/evidence'
import type { RomRecipe } from './recipe'

export interface TrainedWindow {
  readonly grid: TimeGrid
  readonly basis: Basis
  readonly projection: TrainedProjection
  /** What the integrator learnt, if it is one that does. */
  readonly integrator?: unknown
  /** Carries in the last coordinates of the window before or, in the first, the initial state's. */
  readonly handover?: AffineMap
  /** The largest norm of the training snapshots' coordinates. */
  readonly largestNorm: number
  /** Set by `retimeRom`: times at which states will be asked for. */
  readonly askedTimes?: Float64Array
}

/** The initial state's coordinates within the training range, where they are affine. */
export interface AffineStart {
  /** With every parameter at the low end of its range. */
  readonly lowest: Float64Array
  /** What each parameter adds over its whole range. */
  readonly changes: readonly { readonly name: string; readonly change: Float64Array }[]
}

export interface ProviderRecord {
  readonly kind: string
  readonly id: string
  readonly plugin: string
  readonly version: string
}

/** A trained reduced model: all that a `.rom` file holds, and all that prediction uses. Plain data. */
export interface RomData {
  readonly name: string
  readonly case: { readonly name: string; readonly model: PartSpec; readonly rom: RomRecipe }
  readonly providers: readonly ProviderRecord[]
  readonly unknowns: number
  /** That of a model which would otherwise compute it on loading. */
  readonly initialState?: Float64Array
  readonly affineStart?: AffineStart
  readonly training: {
    readonly points: readonly ParameterValues[]
    /** The lowest and highest value of each parameter. */
    readonly range: Readonly<Record<string, readonly [number, number]>>
    /** What `error.variation` is measured against. The first release saved none. */
    readonly spread?: readonly FieldSpread[]
  }
  readonly windows: readonly TrainedWindow[]
  /** What the recipe's estimator learnt. */
  readonly estimator?: unknown
  /** What training measured, from which each prediction gets its `trust`. */
  readonly evidence?: Evidence
}
