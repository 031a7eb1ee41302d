import {
  type Model,
  type StepFailure,
  type Stepper,
  type StepperHooks,
  stateCheck,
} from '@subspan/core'
import { type Backend, norm, scale } from '@subspan/linalg'
import type { Options } from './options'
import { updater } from './update'

const NEWTON = Number.POSITIVE_INFINITY
const NEWTON_HALVINGS = 20
const PSEUDO_TIME_HALVINGS = 3
/** With continuation to fall back on, Newton's method is dropped after this many damped steps. */
const DAMPED_STEPS = 3
const CFL_CUT = 0.1
const LEAST_CFL = 1e-8
/** From here on a pseudo-time step is as good as Newton's. */
const NEWTON_LIKE_CFL = 1e10

/** Its one step moves the guess to a solution of f(x) = 0. */
export function steadyStepper(
  linalg: Backend,
  model: Model,
  options: Options & StepperHooks,
): Stepper {
  const { method, tolerance, maxIterations, growth, onResidual } = options
  const { update } = updater(linalg, model, options)
  const check = stateCheck(model)
  const [state, guess, residual] = Array.from({ length: 3 }, () => new Float64Array(model.size))
  let firstNorm = 0
  let lastIteration = 0

  function residualNorm(time: number): number {
    model.rate(time, state, residual)
    return norm(residual)
  }

  /** False once converged or out of iterations; otherwise counts the iteration to come. */
  function proceeds(time: number): boolean {
    if (converged(time) || stepper.iterations >= lastIteration) return false
    scale(residual, -1)
    onResidual?.(residual)
    stepper.iterations++
    return true
  }

  function converged(time: number): boolean {
    return residualNorm(time) <= tolerance * firstNorm
  }

  function byNewton(time: number): boolean {
    const alone = method === 'newton'
    let damped = 0
    while (proceeds(time)) {
      const { length, negligible } = update(
        time,
        state,
        NEWTON,
        alone ? NEWTON_HALVINGS : PSEUDO_TIME_HALVINGS,
      )
      if (negligible) return true
      if (length < 1) damped++
      if (length === 0 || (!alone && damped > DAMPED_STEPS)) return false
    }
    return converged(time)
  }

  /** The step grows while updates are whole, holds while they are damped, and is cut when they fail. */
  function byContinuation(time: number): boolean {
    let { cfl } = options
    state.set(guess)
    while (cfl >= LEAST_CFL && proceeds(time)) {
      const { length, negligible } = update(time, state, cfl, PSEUDO_TIME_HALVINGS)
      if (negligible && cfl >= NEWTON_LIKE_CFL) return true
      if (length === 1) cfl = Math.min(growth * cfl, NEWTON_LIKE_CFL)
      if (length === 0) cfl *= CFL_CUT
    }
    return converged(time)
  }

  function unconverged(time: number): StepFailure {
    const ratio = (residualNorm(time) / firstNorm).toPrecision(2)
    const reason =
      stepper.iterations >= lastIteration ? `used all ${maxIterations} iterations` : 'stalled'
    return {
      status: 'unconverged',
      cause: `the steady solver ${reason}, at ${ratio} times the first residual`,
    }
  }

  const stepper = {
    state,
    iterations: 0,
    restart: (initial: Float64Array): void => state.set(initial),
    advance(time: number): StepFailure | undefined {
      const violation = check(state)
      if (violation)
        return { status: 'diverged', ...violation, cause: `${violation.cause} in the first guess` }
      firstNorm = residualNorm(time)
      if (!Number.isFinite(firstNorm))
        return { status: 'diverged', cause: 'the residual of the first guess is not finite' }
      guess.set(state)
      lastIteration = stepper.iterations + maxIterations
      if (method !== 'pseudo-transient' && byNewton(time)) return undefined
      const canContinue = method !== 'newton' && stepper.iterations < lastIteration
      return canContinue && byContinuation(time) ? undefined : unconverged(time)
    },
  }
  return stepper
}
