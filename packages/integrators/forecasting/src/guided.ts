import {
  type FirstGuess,
  hasCoupledStages,
  INTEGRATOR,
  InputError,
  type Integrator,
  isExplicit,
  type Part,
  type Registry,
  withinKey,
} from '@subspan/core'

export const innerIntegrator = INTEGRATOR.part
  .default('implicit-midpoint')
  .describe('The implicit integrator that takes the steps.')

/** The integrator to wrap, which must solve for one stage at a time. */
export function createInner(registry: Registry, part: Part): Promise<Integrator> {
  return withinKey(['integrator'], async () => {
    const inner = await registry.create(INTEGRATOR, part)
    const { scheme } = inner
    // Without a scheme, only the integrators that are made for one kind of model are implicit.
    const solvesStages = scheme
      ? scheme.kind !== 'steady' &&
        !isExplicit(scheme) &&
        !(scheme.kind === 'runge-kutta' && hasCoupledStages(scheme))
      : inner.needs !== undefined
    if (solvesStages && !inner.train && !inner.firstGuess) return inner
    throw new InputError(
      'A first guess needs a plain implicit integrator, without coupled stages.',
      {
        fix: 'Use one such as backward-euler, bdf2, sdirk2, implicit-midpoint or newmark.',
      },
    )
  })
}

/** How many equations one step solves. */
export function implicitStages({ scheme }: Integrator): number {
  return scheme?.kind === 'runge-kutta' ? scheme.a.filter((row, i) => row[i] !== 0).length : 1
}

export function guided(inner: Integrator, firstGuess: () => FirstGuess): Integrator {
  return {
    ...inner,
    firstGuess,
    stepper: (model, hooks) => inner.stepper(model, { ...hooks, firstGuess: firstGuess() }),
  }
}
