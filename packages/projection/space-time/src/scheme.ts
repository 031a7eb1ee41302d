import { InputError, type Integrator, type MultistepScheme } from '@subspan/core'

export function requireMultistep({ scheme }: Pick<Integrator, 'scheme'>): MultistepScheme {
  if (scheme?.kind === 'multistep') return scheme
  throw new InputError('A space-time projection needs a linear multistep scheme.', {
    fix: 'Give this reduced model a `time` of its own, such as { use: backward-euler } or { use: bdf2 }.',
  })
}

/** How many past levels the formula reads. */
export function depthOf({ alpha }: MultistepScheme): number {
  return alpha.length - 1
}

/** The formula of a step, counted from 1: the scheme, or a starter while the past is too short. */
export function formulaAt(scheme: MultistepScheme, step: number): MultistepScheme {
  return scheme.starter && depthOf(scheme) > step ? formulaAt(scheme.starter, step) : scheme
}

/** The time levels that these rising steps read, rising. */
export function levelsRead(scheme: MultistepScheme, steps: Int32Array): Int32Array {
  const levels = Array.from(steps).flatMap((step) =>
    formulaAt(scheme, step).alpha.map((_, lag) => step - lag),
  )
  return Int32Array.from(new Set(levels)).sort()
}
