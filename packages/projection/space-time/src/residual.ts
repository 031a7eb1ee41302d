import { RestrictedModel } from '@subspan/basis'
import type {
  MultistepScheme,
  ParameterValues,
  ProjectionSetting,
  TimeGrid,
  Violation,
} from '@subspan/core'
import {
  addScaled,
  type Backend,
  column,
  columnRange,
  type Matrix,
  matrix,
  type Operator,
  scaleRows,
} from '@subspan/linalg'
import type { StepEquations } from './equations'
import { countUpTo, expand, type Factors, onLevels } from './factors'
import { depthOf, formulaAt, levelsRead, requireMultistep } from './scheme'

/** One evaluated step. The levels that it reads lie at `level`, `level - 1`, ... of the residual's. */
interface Step {
  readonly formula: MultistepScheme
  readonly level: number
}

/** The derivative of one step's equations. */
export interface StepDerivative {
  /** Among the evaluated steps. */
  readonly index: number
  readonly level: number
  /** Side by side, for lag j = 0, 1, ...: the derivative by the coordinates at `level - j`. */
  readonly blocks: Matrix
}

/** The residuals of chosen steps, as a function of the space-time coordinates: eq. (2.2) and (4.2). */
export class SpaceTimeResidual {
  /** The basis on the levels that the steps read. */
  readonly factors: Factors
  /** The number of spatial modes. */
  readonly modes: number
  readonly depth: number
  /** A column for each step, as of the latest `evaluate`. */
  readonly values: Matrix
  private readonly grid: TimeGrid
  private readonly restricted: RestrictedModel
  private readonly steps: readonly Step[]
  private readonly times: Float64Array
  /** The levels at which some step needs f. */
  private readonly rated: Int32Array
  private readonly mass: Operator
  private readonly fit: Operator | undefined
  private readonly start: Float64Array
  private readonly coordinates: Matrix
  private readonly rates: Matrix

  constructor(
    linalg: Backend,
    { model, integrator, grid }: ProjectionSetting,
    private readonly equations: StepEquations,
    factors: Factors,
    steps: Int32Array = countUpTo(grid.steps, 1),
  ) {
    const scheme = requireMultistep(integrator)
    const levels = levelsRead(scheme, steps)
    const position = new Map(Array.from(levels, (level, i) => [level, i]))
    this.steps = Array.from(steps, (step) => ({
      formula: formulaAt(scheme, step),
      level: position.get(step) ?? 0,
    }))
    const rated = this.steps.flatMap(({ formula, level }) =>
      formula.beta.flatMap((beta, lag) => (beta === 0 ? [] : [level - lag])),
    )
    this.rated = Int32Array.from(new Set(rated))
    this.times = Float64Array.from(levels, (level) => grid.start + level * grid.step)
    this.factors = onLevels(factors, levels)
    this.modes = equations.mass.cols
    this.depth = depthOf(scheme)
    this.grid = grid
    this.restricted = new RestrictedModel(linalg, model, equations.restriction)
    this.mass = linalg.operator(equations.mass)
    this.fit = equations.fit && linalg.operator(equations.fit)
    this.start = new Float64Array(this.modes)
    this.coordinates = matrix(this.modes, levels.length)
    this.rates = matrix(equations.mass.rows, levels.length)
    this.values = matrix(equations.mass.rows, steps.length)
  }

  setParameters(values: ParameterValues): void {
    this.restricted.setParameters(values)
  }

  /** Sets the spatial coordinates of the initial state. */
  startFrom(coordinates: Float64Array): void {
    this.start.set(coordinates)
  }

  evaluate(weights: Float64Array): Matrix {
    const { coordinates, rates, restricted, fit, values } = this
    const { scale } = this.equations
    const rate = new Float64Array(restricted.rows)
    const combination = new Float64Array(this.modes)
    expand(this.factors, weights, this.start, coordinates)
    for (const level of this.rated) {
      restricted.rate(this.times[level], column(coordinates, level), rate)
      for (let i = 0; i < rate.length; i++) rate[i] *= scale[i]
      if (fit) fit.apply(rate, column(rates, level))
      else rates.data.set(rate, level * rates.rows)
    }
    for (const [index, { formula, level }] of this.steps.entries()) {
      const { alpha, beta } = formula
      const out = column(values, index)
      combination.fill(0)
      for (let lag = 0; lag < alpha.length; lag++)
        addScaled(combination, alpha[lag], column(coordinates, level - lag))
      this.mass.apply(combination, out)
      for (let lag = 0; lag < beta.length; lag++) {
        if (beta[lag] !== 0) addScaled(out, -this.grid.step * beta[lag], column(rates, level - lag))
      }
    }
    return values
  }

  /** Visits each step's derivative, at the latest `evaluate`. The blocks' buffer is reused. */
  linearize(visit: (derivative: StepDerivative) => void): void {
    const { mass } = this.equations
    const size = mass.data.length
    const buffer = matrix(mass.rows, (this.depth + 1) * this.modes)
    const slopeAt = this.slopes()
    for (const [index, { formula, level }] of this.steps.entries()) {
      for (const [lag, alpha] of formula.alpha.entries()) {
        const block = buffer.data.subarray(lag * size, (lag + 1) * size)
        const beta = this.grid.step * formula.beta[lag]
        const slope = beta === 0 ? mass.data : slopeAt(level - lag)
        for (let i = 0; i < size; i++) block[i] = alpha * mass.data[i] - beta * slope[i]
      }
      visit({ index, level, blocks: columnRange(buffer, 0, formula.alpha.length * this.modes) })
    }
  }

  /** The first impossible state among those of the latest `evaluate`, if the model can tell. */
  violation(): (Violation & { readonly time: number }) | undefined {
    for (const [level, time] of this.times.entries()) {
      this.restricted.decode(column(this.coordinates, level))
      const violation = this.restricted.violation()
      if (violation) return { ...violation, time }
    }
    return undefined
  }

  /** The weighted (df/dx) modes at a level, kept for the next steps that read it. */
  private slopes(): (level: number) => Float64Array {
    const { restricted, fit, modes } = this
    const unfitted = fit && matrix(restricted.rows, modes)
    const recent = Array.from({ length: this.depth + 1 }, () => ({
      level: -1,
      slope: matrix(this.values.rows, modes),
    }))
    return (level) => {
      const entry = recent[level % recent.length]
      if (entry.level === level) return entry.slope.data
      const product = unfitted ?? entry.slope
      restricted.decode(column(this.coordinates, level))
      restricted.rateJacobian(this.times[level], product)
      scaleRows(product, this.equations.scale)
      fit?.applyToBlock(product, entry.slope)
      entry.level = level
      return entry.slope.data
    }
  }
}
