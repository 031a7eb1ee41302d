import { type StepFailure, withFirstGuess } from '@subspan/core'
import {
  type Backend,
  gaussNewton,
  type LeastSquaresProblem,
  type Matrix,
  matrix,
  type NonlinearSolver,
} from '@subspan/linalg'
import { conservativeGaussNewton } from './conservative'
import type { Equations } from './equations'
import { frozenGaussNewton } from './frozen'
import { pseudoTimeSolver } from './pseudo-time'
import { outcome, type SolverSettings, stoppingRule } from './settings'
import { type Stage, stageProblem } from './stage-problem'

export interface StageSolver extends Pick<Stage, 'past' | 'known'> {
  /** Minimises the residual of a `Stage` over q, from the guess in q. Set `past` and `known` first. */
  solve(
    massWeight: number,
    rateWeight: number,
    time: number,
    q: Float64Array,
  ): StepFailure | undefined
  /** Forgets what it kept from earlier solves. */
  restart(): void
  readonly iterations: number
}

/** Solves one multistep step, one Runge-Kutta stage or a steady problem. */
export function stageSolver(
  linalg: Backend,
  equations: Equations,
  settings: SolverSettings,
): StageSolver {
  const problem = stageProblem(equations)
  const { stage } = problem
  const frozen =
    settings.solver === 'frozen' && !settings.observe
      ? frozenGaussNewton(linalg, equations, problem, stoppingRule(settings))
      : undefined
  const damped =
    settings.pseudoTime && !settings.observe
      ? pseudoTimeSolver(linalg, problem, settings.pseudoTime, stoppingRule(settings))
      : undefined
  const constrained =
    settings.averages &&
    conservativeGaussNewton(linalg, problem, settings.averages, stoppingRule(settings))
  const solver = constrained ?? frozen ?? damped ?? observedGaussNewton(linalg, problem, settings)
  const minimise = (q: Float64Array): StepFailure | undefined => outcome(solver.solve(q), settings)
  const guided = withFirstGuess(settings.firstGuess, problem.unknowns, solver, minimise)
  return {
    past: stage.past,
    known: stage.known,
    get iterations() {
      return solver.iterations
    },
    restart() {
      frozen?.thaw()
      settings.firstGuess?.restart()
    },
    solve(massWeight, rateWeight, time, q) {
      if (massWeight !== stage.massWeight || rateWeight !== stage.rateWeight) frozen?.thaw()
      stage.massWeight = massWeight
      stage.rateWeight = rateWeight
      stage.time = time
      return rateWeight === 0 ? minimise(q) : guided(q)
    },
  }
}

function observedGaussNewton(
  linalg: Backend,
  problem: LeastSquaresProblem,
  settings: SolverSettings,
): NonlinearSolver {
  const { observe } = settings
  if (!observe) return gaussNewton(linalg, problem, stoppingRule(settings))
  const test = matrix(problem.equations, problem.unknowns)
  const jacobian = (q: Float64Array, out: Matrix): void => {
    problem.jacobian(q, out)
    test.data.set(out.data)
  }
  return gaussNewton(
    linalg,
    { ...problem, jacobian },
    { ...stoppingRule(settings), onIteration: (value, step) => observe({ value, test, step }) },
  )
}
