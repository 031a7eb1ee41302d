import type { Formula } from '@subspan/expression'

const slopes = new WeakMap<Formula, Record<string, Formula>>()

/** A derivative that is taken, and so compiled, only once. */
export function slopeOf(formula: Formula, variable: 'x' | 'y' | 't' | 'u'): Formula {
  const known = slopes.get(formula) ?? {}
  slopes.set(formula, known)
  known[variable] ??= formula.derivative(variable)
  return known[variable]
}
