import { emitTerms, type FormulaCode, readFromValues } from './emit'
import type { Formula } from './formula'

export type { FormulaCode }

/**
 * Source to inline in a generated loop, with common subexpressions shared.
 *
 * @param read - Code for a variable's value, such as `state[at + 1]`. Never build it from the name.
 * @param prefix - Starts the name of each constant declared.
 */
export function emitFormulas(
  formulas: readonly Formula[],
  read: (variable: string) => string,
  prefix = 'term',
): FormulaCode {
  return emitTerms(
    formulas.map(({ term }) => term),
    read,
    prefix,
  )
}

/** One function that writes formula i to `out[offset + i]`, given values in the order of `variables`. */
export function compileFormulas(
  formulas: readonly Formula[],
  variables: readonly string[],
): (values: Float64Array, out: Float64Array, offset?: number) => void {
  const { statements, results } = emitFormulas(formulas, readFromValues(variables))
  const stores = results.map((result, i) => `out[offset + ${i}] = ${result};\n`).join('')
  return new Function('values', 'out', 'offset = 0', statements + stores) as () => void
}
