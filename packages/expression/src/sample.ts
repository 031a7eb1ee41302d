import type { ParameterValues } from '@subspan/core'
import { emitFormulas } from './compile'
import type { Formula } from './formula'

/** All that a formula may read but the place. */
export interface Moment {
  readonly time: number
  readonly parameters: ParameterValues
  /** u at each point, for formulas that read it. */
  readonly u?: Float64Array
}

type Loop = (points: Float64Array, moment: Moment, out: Float64Array) => void

const POINTWISE = new Map([
  ['x', 'points[2 * i]'],
  ['y', 'points[2 * i + 1]'],
  ['u', 'u[i]'],
  ['t', 'time'],
])

const loops = new WeakMap<Formula, Loop>()

function compileLoop(formula: Formula): Loop {
  const names = formula.variables.filter((name) => !POINTWISE.has(name))
  const values = new Float64Array(names.length)
  const { statements, results } = emitFormulas(
    [formula],
    (name) => POINTWISE.get(name) ?? `values[${names.indexOf(name)}]`,
  )
  const body = `for (let i = 0; i < out.length; i++) {\n${statements}out[i] = ${results[0]};\n}`
  const loop = new Function('points', 'time', 'u', 'values', 'out', body)
  return (points, { time, parameters, u }, out) => {
    for (let k = 0; k < names.length; k++) values[k] = parameters[names[k]]
    loop(points, time, u, values, out)
  }
}

/** A formula at each column (x, y) of `points`. Its loop is compiled on first use. */
export function sampleFormula(
  formula: Formula,
  points: { readonly cols: number; readonly data: Float64Array },
  moment: Moment,
  out: Float64Array = new Float64Array(points.cols),
): Float64Array {
  if (formula.constant !== undefined) return out.fill(formula.constant)
  const loop = loops.get(formula) ?? compileLoop(formula)
  loops.set(formula, loop)
  loop(points.data, moment, out)
  return out
}
