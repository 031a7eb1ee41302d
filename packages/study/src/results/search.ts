/** One reduced model that a search trained and ran at the validation points. */
export interface TrialSummary {
  /** The ids of its projection or surrogate, and of its hyper-reduction. */
  readonly method: string
  /** Its sizes and other settings, in words. */
  readonly settings: string
  /** `too slow`: another is far faster. `cut off`: it ran out of time. `failed`: it could not be trained. */
  readonly status: 'ok' | 'diverged' | 'unconverged' | 'too slow' | 'cut off' | 'failed'
  /** The largest over the validation points, in the search's `measure`. Null unless it finished them all. */
  readonly error: number | null
  /** The same of `error.worst`. */
  readonly worst: number | null
  /** Of one prediction. Null unless it finished. */
  readonly seconds: number | null
  readonly reason?: string
}

/** What a search for the fastest reduced model within an accuracy or a tolerance found. */
export interface SearchSummary {
  /** The bound on `error.worst`, if there is one. */
  readonly accuracy?: number
  /** The bound on `error.relative`; if there is none, the accuracy. */
  readonly tolerance: number
  /** Which error the trials give: `worst` if there is an accuracy. */
  readonly measure: 'worst' | 'relative'
  /** What that is held to at the validation points: its bound, less a margin. */
  readonly target: number
  /** Whether the chosen model is within the bounds at every validation and test point. */
  readonly met: boolean
  /** The full runs for training and validation. */
  readonly runs: number
  readonly validation: readonly Readonly<Record<string, number>>[]
  /** Absent if no model finished. */
  readonly chosen?: TrialSummary
  /** The chosen model and those that no other beats in both error and time, from the fastest. */
  readonly front: readonly TrialSummary[]
  readonly trials: readonly TrialSummary[]
  /** CPU time, beside the full-model runs. */
  readonly seconds: number
  readonly outOfTime: boolean
  /** What would help, if a bound was not met. */
  readonly advice: readonly string[]
}
