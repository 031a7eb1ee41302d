import type { Violation } from '../model/capabilities'
import type { Model } from '../model/model'

/**
 * r = sum_j (alpha_j M x^(n-j) - dt beta_j f^(n-j)), j = 0..k, with the alphas summing to zero.
 *
 * Carlberg, Barone and Antil, "Galerkin v. least-squares Petrov-Galerkin projection in nonlinear
 * model reduction", arXiv:1504.03749, eq. (2.4).
 */
export interface MultistepScheme {
  readonly kind: 'multistep'
  readonly alpha: readonly number[]
  readonly beta: readonly number[]
  /** Takes the steps for which there are too few past levels. */
  readonly starter?: MultistepScheme
}

/** A Butcher tableau: r_i = M w_i - f(x + dt sum_j a_ij w_j, t + c_i dt); ibid., eq. (2.6). */
export interface RungeKuttaScheme {
  readonly kind: 'runge-kutta'
  /** Square: one row for each stage. */
  readonly a: readonly (readonly number[])[]
  readonly b: readonly number[]
  readonly c: readonly number[]
}

/** r = -f(x), in a single step. */
export interface SteadyScheme {
  readonly kind: 'steady'
}

/** The discrete equations of one step, for the methods that minimise their residual. */
export type Scheme = MultistepScheme | RungeKuttaScheme | SteadyScheme

export interface StepFailure extends Violation {
  readonly status: 'diverged' | 'unconverged'
}

export interface Stepper {
  /** The current state. The stepper owns it. */
  readonly state: Float64Array
  /** Linear solves within nonlinear iterations, since the stepper was made. */
  readonly iterations: number
  /** Copies in a state and forgets the past. Call it too after a change of parameters. */
  restart(state: Float64Array): void
  /** Moves `state` from `time` to `time + step`. Allocates nothing unless it fails. */
  advance(time: number, step: number): StepFailure | undefined
}

export interface StepperHooks {
  /** Sees the residual of every Newton iteration. */
  readonly onResidual?: (residual: Float64Array) => void
}

export interface Integrator {
  /** Absent if the steps are not fixed beforehand, as under error control. */
  readonly scheme?: Scheme
  stepper(model: Model, hooks?: StepperHooks): Stepper
}
