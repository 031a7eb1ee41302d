import type { FirstGuess } from '@subspan/core'
import { type Backend, type Matrix, pseudoInverse, selectRows } from '@subspan/linalg'
import type { TimeBases } from './time-bases'

export interface RefreshRule {
  readonly memory: number
  readonly threshold: number
}

/** The forecast of one entry of the unknown: basis z, with z fitted to its latest values. */
class Series {
  private readonly values: Float64Array
  private readonly coefficients: Float64Array
  /** For each step, the pseudo-inverse of the rows in the window that ends there. */
  private readonly fits: Float64Array

  constructor(
    linalg: Backend,
    private readonly basis: Matrix,
    private readonly memory: number,
  ) {
    const { rows, cols } = basis
    this.values = new Float64Array(rows)
    this.coefficients = new Float64Array(cols)
    this.fits = new Float64Array(rows * cols * memory)
    for (let step = cols - 1; step < rows; step++) {
      const window = Array.from({ length: Math.min(memory, step + 1) }, (_, age) => step - age)
      this.fits.set(pseudoInverse(linalg, selectRows(basis, window)).data, step * cols * memory)
    }
  }

  record(step: number, value: number): void {
    this.values[step] = value
  }

  /** z = basis[window]^+ values[window]; eq. (32), with the step just solved in the window. */
  refit(step: number): void {
    const { coefficients, fits, values, memory } = this
    const modes = coefficients.length
    const count = Math.min(memory, step + 1)
    for (let k = 0; k < modes; k++) {
      let sum = 0
      for (let age = 0; age < count; age++)
        sum += fits[(step * memory + age) * modes + k] * values[step - age]
      coefficients[k] = sum
    }
  }

  at(step: number): number {
    const { rows, cols, data } = this.basis
    let sum = 0
    for (let k = 0; k < cols; k++) sum += data[step + k * rows] * this.coefficients[k]
    return sum
  }
}

/**
 * A forecast stays in use until a solve takes more than `threshold` iterations, and is then fitted
 * again. Beyond the steps of its training it suggests nothing.
 *
 * Carlberg, Ray and van Bloemen Waanders, "Decreasing the temporal complexity for nonlinear,
 * implicit reduced-order models by forecasting", Algorithm 1.
 */
export function forecast(linalg: Backend, bases: TimeBases, rule: RefreshRule): FirstGuess {
  const steps = bases[0][0].rows
  const stages = bases.map((stage) => ({
    series: stage.map((basis) => new Series(linalg, basis, Math.min(rule.memory, steps))),
    stepsNeeded: Math.max(...stage.map(({ cols }) => cols)),
    isFitted: false,
  }))
  let solves = 0
  return {
    restart() {
      solves = 0
      for (const stage of stages) stage.isFitted = false
    },
    suggest(unknown) {
      const step = Math.floor(solves / stages.length)
      const { series, isFitted } = stages[solves % stages.length]
      if (!isFitted || step >= steps) return false
      for (let j = 0; j < series.length; j++) unknown[j] = series[j].at(step)
      return true
    },
    accept(unknown, iterations) {
      const step = Math.floor(solves / stages.length)
      const stage = stages[solves++ % stages.length]
      if (step >= steps) return
      const { series } = stage
      for (let j = 0; j < series.length; j++) series[j].record(step, unknown[j])
      if (iterations <= rule.threshold || step + 1 < stage.stepsNeeded) return
      for (let j = 0; j < series.length; j++) series[j].refit(step)
      stage.isFitted = true
    },
  }
}
