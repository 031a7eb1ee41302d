export interface Axis {
  readonly label: string
  readonly log?: boolean
}

export interface Series {
  readonly label: string
  readonly style: 'line' | 'points'
  readonly x: Float64Array
  readonly y: Float64Array
}

/** A diagnostic for the report, which decides how it looks. Plain data. */
export interface Chart {
  readonly title: string
  /** How to read it, in a sentence or two. */
  readonly caption: string
  readonly x: Axis
  readonly y: Axis
  readonly series: readonly Series[]
}
