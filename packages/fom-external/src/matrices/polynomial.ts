import type { Coefficient, Polynomial, PolynomialTerm } from '@subspan/core'
import { addTerm, type Term } from './terms'

function coefficientOf({ coefficient }: Term, index: number): Coefficient {
  const { variables } = coefficient
  const evaluate = coefficient.compile(variables)
  const values = new Float64Array(variables.length)
  return {
    name: `coefficient ${index + 1}`,
    timeDependent: coefficient.uses('t'),
    value(parameters, time) {
      for (let i = 0; i < values.length; i++)
        values[i] = variables[i] === 't' ? time : parameters[variables[i]]
      return evaluate(values)
    },
  }
}

export function polynomialOf(terms: readonly Term[], size: number): Polynomial {
  const varying = terms.filter(({ coefficient }) => coefficient.constant === undefined)

  function polynomialTerm(term: Term): PolynomialTerm {
    const factors = varying.includes(term) ? [varying.indexOf(term)] : []
    const apply = (x: Float64Array, y: Float64Array, out: Float64Array): void =>
      addTerm(term, term.coefficient.constant ?? 1, x, y, out.fill(0))
    if (term.second) return { factors, bilinear: apply }
    if (term.first) return { factors, linear: (x, out) => apply(x, x, out) }
    const constant = new Float64Array(size)
    apply(constant, constant, constant)
    return { factors, constant }
  }

  return { coefficients: varying.map(coefficientOf), terms: () => terms.map(polynomialTerm) }
}
