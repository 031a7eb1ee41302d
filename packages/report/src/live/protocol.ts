import type { OutputHistories, ParameterValues, RunFailure } from '@subspan/core'
import type { Trust } from '@subspan/study'
import type { RunStatus } from '../study/shapes'

/** A prediction, as the page shows it and saves it. */
export interface LiveSolution {
  readonly parameters: ParameterValues
  readonly status: RunStatus
  readonly failure?: RunFailure
  readonly times: Float64Array
  readonly outputs: OutputHistories
  /** For each time window, the coordinates at each of its saved times in turn. */
  readonly coordinates: readonly Float64Array[]
  /** The estimated relative error of the whole solution, from a model that has an estimator. */
  readonly estimatedError?: number
  readonly trust: Trust
  readonly seconds: number
  readonly warnings: readonly string[]
}

/** What the page asks of its worker, which holds the model. */
export interface LiveModel {
  open(model: Uint8Array): Promise<void>
  solve(parameters: ParameterValues): LiveSolution
  /** The drawn entries of the latest solution at one time. */
  state(time: number): Float64Array
}

export type LiveRequest = {
  [Method in keyof LiveModel]: {
    readonly method: Method
    readonly input: Parameters<LiveModel[Method]>[0]
  }
}[keyof LiveModel]

export type LiveReply = { readonly result: unknown } | { readonly error: string }
