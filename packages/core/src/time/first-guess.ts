import type { FirstGuess, StepFailure } from './integrator'

type Solve = (unknown: Float64Array) => StepFailure | undefined

/**
 * Starts each solve from a suggested guess. One that fails from there is repeated from the
 * stepper's own, so a poor suggestion costs iterations and nothing else.
 */
export function withFirstGuess(
  guess: FirstGuess | undefined,
  size: number,
  solver: { readonly iterations: number },
  solve: Solve,
): Solve {
  if (!guess) return solve
  const own = new Float64Array(size)
  return (unknown) => {
    const before = solver.iterations
    own.set(unknown)
    const suggested = guess.suggest(unknown)
    let failure = solve(unknown)
    if (failure && suggested) {
      unknown.set(own)
      failure = solve(unknown)
    }
    if (!failure) guess.accept(unknown, solver.iterations - before)
    return failure
  }
}
