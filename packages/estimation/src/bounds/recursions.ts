import {
  type EstimationSetting,
  MultistepHistory,
  type MultistepScheme,
  massOf,
  type RungeKuttaScheme,
} from '@subspan/core'
import {
  addScaled,
  type Backend,
  column,
  distance,
  fromRows,
  type Matrix,
  matrix,
  norm,
} from '@subspan/linalg'

// Equation numbers are those of Carlberg, Barone and Antil, "Galerkin v. least-squares
// Petrov-Galerkin projection in nonlinear model reduction", arXiv:1504.03749.

/** Bounds the error of each column of any sequence of states, given the error of the first. */
export type Recursion = (states: Matrix, first: number) => Float64Array

/** One of the two is given. */
export interface Constants {
  /** kappa: |M^-1 (f(x) - f(y))| <= kappa |x - y|. */
  readonly lipschitz?: number
  /** a: a backward Euler step magnifies a difference by this at most. */
  readonly growth?: number
}

/**
 * (|alpha_0| - |beta_0| kappa dt) e^n = |r^n| + sum_j (|alpha_j| + |beta_j| kappa dt) e^(n-j): eqs.
 * (6.12) and (6.13), with the residual in place of the projection errors that bound it. With
 * `growth`, e^n = a (e^(n-1) + |r^n|): Carlberg et al., "Breaking computational barriers",
 * chapter 5, eq. (5).
 */
export function multistepRecursion(
  linalg: Backend,
  { model, grid: { start, step } }: EstimationSetting,
  scheme: MultistepScheme,
  { lipschitz = 0, growth }: Constants,
): Recursion {
  const mass = massOf(linalg, model)
  const history = new MultistepHistory(scheme, model.size, model.size, model.rate.bind(model))
  const [residual, rates, rate] = [0, 1, 2].map(() => new Float64Array(model.size))
  return (states, first) => {
    const bounds = new Float64Array(states.cols).fill(first)
    history.clear()
    for (let n = 1; n < states.cols; n++) {
      const formula = history.push(start + (n - 1) * step, column(states, n - 1), step)
      const { alpha, beta } = formula
      history.combine(formula, residual, rates)
      model.rate(start + n * step, column(states, n), rate)
      addScaled(rates, step * beta[0], rate)
      mass.solve(rates)
      addScaled(residual, alpha[0], column(states, n))
      addScaled(residual, -1, rates)

      let sum = norm(residual)
      for (let j = 1; j < alpha.length; j++)
        sum += (Math.abs(alpha[j]) + Math.abs(beta[j]) * lipschitz * step) * bounds[n - j]
      const margin = Math.abs(alpha[0]) - Math.abs(beta[0]) * lipschitz * step
      bounds[n] = margin > 0 ? ((growth ?? 1) * sum) / margin : Infinity
    }
    return bounds
  }
}

/** 1 + kappa dt |b|^T D^-1 1, with D = I - kappa dt |a|: eq. (6.28). */
function rungeKuttaGrowth(linalg: Backend, { a, b }: RungeKuttaScheme, kappaStep: number): number {
  const d = fromRows(
    a.map((row, i) => row.map((aij, j) => Number(i === j) - kappaStep * Math.abs(aij))),
  )
  const stages = linalg.solve(d, matrix(b.length, 1, new Float64Array(b.length).fill(1)))?.data
  // D^-1 has no negative entry, as the proof needs, just when this solution is positive.
  if (!stages?.every((value) => value > 0)) return Infinity
  return 1 + kappaStep * stages.reduce((sum, value, i) => sum + Math.abs(b[i]) * value, 0)
}

/** Eq. (6.30). Stages are not saved, so the local error is the gap to one full-model step. */
export function rungeKuttaRecursion(
  linalg: Backend,
  { model, integrator, grid: { start, step } }: EstimationSetting,
  scheme: RungeKuttaScheme,
  { lipschitz = 0 }: Constants,
): Recursion {
  const growth = rungeKuttaGrowth(linalg, scheme, lipschitz * step)
  const stepper = integrator.stepper(model)
  return (states, first) => {
    const bounds = new Float64Array(states.cols).fill(first)
    for (let n = 1; n < states.cols; n++) {
      stepper.restart(column(states, n - 1))
      const failure = stepper.advance(start + (n - 1) * step, step)
      const local = failure ? Infinity : distance(stepper.state, column(states, n))
      bounds[n] = growth * bounds[n - 1] + local
    }
    return bounds
  }
}
