import { addScaled } from '@subspan/linalg'
import type { MultistepScheme } from './integrator'

/** The past states and rates that a linear multistep scheme needs, newest first. */
export class MultistepHistory {
  private readonly states: Float64Array[]
  private readonly rates: Float64Array[]
  private readonly needsRates: boolean
  private levels = 0
  private step = Number.NaN

  constructor(
    private readonly scheme: MultistepScheme,
    stateSize: number,
    rateSize: number,
    private readonly rate: (time: number, state: Float64Array, out: Float64Array) => void,
  ) {
    const depth = scheme.alpha.length - 1
    this.needsRates = usesPastRates(scheme)
    this.states = Array.from({ length: depth }, () => new Float64Array(stateSize))
    this.rates = Array.from({ length: depth }, () => new Float64Array(rateSize))
  }

  clear(): void {
    this.levels = 0
  }

  /** Records the state that a step starts from, and returns the formula that the past allows. */
  push(time: number, state: Float64Array, step: number): MultistepScheme {
    // The coefficients hold for equal steps only.
    if (step !== this.step) this.levels = 0
    this.step = step
    recycleOldest(this.states).set(state)
    const rate = recycleOldest(this.rates)
    if (this.needsRates) this.rate(time, state, rate)
    this.levels++
    let formula = this.scheme
    while (formula.starter && formula.alpha.length - 1 > this.levels) formula = formula.starter
    return formula
  }

  /** states = sum_j alpha_j x^(n-j) and rates = dt sum_j beta_j f^(n-j), over j >= 1. */
  combine({ alpha, beta }: MultistepScheme, states: Float64Array, rates: Float64Array): void {
    states.fill(0)
    rates.fill(0)
    for (let j = 1; j < alpha.length; j++) {
      if (alpha[j] !== 0) addScaled(states, alpha[j], this.states[j - 1])
      if (beta[j] !== 0) addScaled(rates, this.step * beta[j], this.rates[j - 1])
    }
  }
}

function usesPastRates({ beta, starter }: MultistepScheme): boolean {
  return (
    beta.slice(1).some((weight) => weight !== 0) ||
    (starter !== undefined && usesPastRates(starter))
  )
}

function recycleOldest(levels: Float64Array[]): Float64Array {
  const oldest = levels[levels.length - 1]
  for (let j = levels.length - 1; j > 0; j--) levels[j] = levels[j - 1]
  levels[0] = oldest
  return oldest
}
