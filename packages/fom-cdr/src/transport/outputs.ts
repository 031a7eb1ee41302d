import { InputError, type LinearOutput, type Output, withinKey } from '@subspan/core'
import { addIntegral, pointWeights } from '@subspan/discretization-finite-element'
import type { Equations } from './equations'
import type { Options } from './options'
import type { Problem } from './problem'

export function probeOutputs({ mesh, degree }: Problem, { probes }: Options): LinearOutput[] {
  return Object.entries(probes).map(([name, point]) =>
    withinKey(['probes', name], () => {
      if (name === 'integral' || name === 'error')
        throw new InputError('The model has an output of this name.', { fix: 'Choose another.' })
      return { name, ...pointWeights(mesh, degree, point) }
    }),
  )
}

/** `integral` and, if asked for, `error`. */
export function domainOutputs(equations: Equations, { errorOutput }: Options): Output[] {
  const { forms } = equations
  const { space, problem } = forms
  const entries = Int32Array.from({ length: space.size }, (_, i) => i)
  const weights = new Float64Array(space.size)
  const u = new Float64Array(space.weights.length)
  addIntegral(space, space.value, u.fill(1), weights)
  const integral = { name: 'integral', entries, weights }
  const { exact } = problem
  if (!errorOutput || !exact) return [integral]

  const evaluate = (time: number, values: Float64Array): number => {
    const expected = forms.sample(exact, { time, parameters: equations.parameters })
    forms.valuesAtPoints(values, u)
    let sum = 0
    for (let point = 0; point < u.length; point++)
      sum += space.weights[point] * (u[point] - expected[point]) ** 2
    return Math.sqrt(sum)
  }
  return [integral, { name: 'error', entries, evaluate }]
}
