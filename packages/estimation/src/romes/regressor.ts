import type { Backend, Matrix } from '@subspan/linalg'

/** A normal law for the target at one input. */
export interface Forecast {
  readonly mean: number
  /** The scatter of the data about the mean. */
  readonly noise: number
  /** The variance of the mean itself. */
  readonly uncertainty: number
}

/** Works on standardized data. `Fit` is plain data. */
export interface Regressor<Fit> {
  /** @param inputs - One column for each target. */
  fit(linalg: Backend, inputs: Matrix, targets: Float64Array): Fit
  forecast(fit: Fit, input: Float64Array): Forecast
}
