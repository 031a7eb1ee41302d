import type { ParameterValues, PolynomialTerm } from '@subspan/core'
import { scale, sparseApply } from '@subspan/linalg'
import type { Equations } from './equations'
import { changesInTime, formulasOf } from './problem'

/** The factors of a term that is multiplied by the viscosity, the model's one coefficient. */
export const VISCOUS: readonly number[] = [0]

/** A term without the state: a load if it follows the time, and otherwise a constant. */
export function forcing(followsTime: boolean, at: (time: number) => Float64Array): PolynomialTerm {
  return followsTime ? { load: (time, out) => out.set(at(time)) } : { constant: at(0).slice() }
}

/** `Equations.balance` without the pressure and the continuity equation. */
export function momentumTerms(equations: Equations, parameters: ParameterValues): PolynomialTerm[] {
  const { stiffness, problem } = equations
  function diffuse(x: Float64Array, out: Float64Array): void {
    out.fill(0)
    for (const first of [0, stiffness.rows])
      sparseApply(stiffness, x.subarray(first), out.subarray(first))
    scale(out, -1)
  }
  return [
    { factors: VISCOUS, linear: diffuse },
    {
      bilinear: (x, y, out) => equations.convect(x, y, out.fill(0)),
      ...forcing(changesInTime([...problem.source, ...formulasOf(problem.tractions)]), (time) =>
        equations.loadAt(time, parameters),
      ),
    },
  ]
}

/** `Equations.balance`, term by term. */
export function balanceTerms(equations: Equations, parameters: ParameterValues): PolynomialTerm[] {
  return [
    ...momentumTerms(equations, parameters),
    { linear: (x, out) => sparseApply(equations.coupling, x, out) },
  ]
}

/** The same term, with a linear map applied in place to all that it gives. */
export function mapTerm(term: PolynomialTerm, map: (out: Float64Array) => void): PolynomialTerm {
  const { factors, load, linear, bilinear } = term
  const constant = term.constant?.slice()
  if (constant) map(constant)
  function mapped<Inputs extends unknown[]>(write: (...all: [...Inputs, Float64Array]) => void) {
    return (...all: [...Inputs, Float64Array]): void => {
      write(...all)
      map(all[all.length - 1] as Float64Array)
    }
  }
  return {
    factors,
    constant,
    load: load && mapped<[number]>(load),
    linear: linear && mapped<[Float64Array]>(linear),
    bilinear: bilinear && mapped<[Float64Array, Float64Array]>(bilinear),
  }
}

export function withoutRows(term: PolynomialTerm, rows: Iterable<number>): PolynomialTerm {
  return mapTerm(term, (out) => {
    for (const row of rows) out[row] = 0
  })
}

/** `Equations.rate`, term by term. */
export function rateTerms(equations: Equations, parameters: ParameterValues): PolynomialTerm[] {
  const { imposed, problem } = equations
  return [
    ...balanceTerms(equations, parameters).map((term) => withoutRows(term, imposed)),
    {
      linear(x, out) {
        out.fill(0)
        for (const row of imposed) out[row] = -x[row]
      },
      ...forcing(changesInTime(formulasOf(problem.velocities)), (time) =>
        equations.valuesAt(time, parameters),
      ),
    },
  ]
}
