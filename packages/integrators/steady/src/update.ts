import { implicitSolver, type Model, massOf, stateCheck } from '@subspan/core'
import { type Backend, norm, scale } from '@subspan/linalg'
import { localTime } from './local-time'
import type { Options } from './options'

export interface Update {
  /** The share of the linear step that was taken; 0 if none would do. */
  readonly length: number
  /** Whether the whole step was within the tolerance, relative to the state. */
  readonly negligible: boolean
}

export interface Updater {
  /** One linearized backward Euler step in pseudo-time; Newton's step if `cfl` is infinite. */
  update(time: number, state: Float64Array, cfl: number, maxHalvings: number): Update
}

const REJECTED: Update = { length: 0, negligible: false }

/** Halves each step until the state is admissible and the pseudo-time residual has fallen. */
export function updater(
  linalg: Backend,
  fullModel: Model,
  { tolerance, linearSolver, linearTolerance }: Options,
): Updater {
  const { model, linearize } = localTime(fullModel)
  const check = stateCheck(fullModel)
  const mass = massOf(linalg, model)
  const solver = implicitSolver(linalg, model, {
    maxIterations: 1,
    lineSearch: false,
    linearSolver,
    linearTolerance,
  })
  const [known, trial, direction, residual, inertia] = Array.from(
    { length: 5 },
    () => new Float64Array(model.size),
  )

  /** |M (x - x0) / cfl - T f(x)| at x = x0 + length direction, which is left in `trial`. */
  function residualAt(time: number, state: Float64Array, cfl: number, length: number): number {
    for (let i = 0; i < trial.length; i++) trial[i] = state[i] + length * direction[i]
    if (check(trial)) return Number.POSITIVE_INFINITY
    model.rate(time, trial, residual)
    for (let i = 0; i < trial.length; i++) residual[i] -= (length / cfl) * inertia[i]
    return norm(residual)
  }

  return {
    update(time, state, cfl, maxHalvings) {
      linearize(time, state)
      model.rate(time, state, residual)
      const before = norm(residual)
      mass.apply(state, known)
      scale(known, 1 / cfl)
      trial.set(state)
      const failure = solver.solve(1 / cfl, 1, time, known, trial)
      for (let i = 0; i < trial.length; i++) direction[i] = trial[i] - state[i]
      const reach = norm(direction)
      if (failure && !(reach > 0)) return REJECTED
      mass.apply(direction, inertia)
      // At rounding level the residual cannot fall, and need not.
      const negligible = reach <= tolerance * norm(state)
      const allowed = negligible ? Number.POSITIVE_INFINITY : before
      for (let halvings = 0; halvings <= maxHalvings; halvings++) {
        const length = 2 ** -halvings
        if (residualAt(time, state, cfl, length) < allowed) {
          state.set(trial)
          return { length, negligible }
        }
      }
      return REJECTED
    },
  }
}
