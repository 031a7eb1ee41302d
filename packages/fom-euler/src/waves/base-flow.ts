import { InputError, withinKey } from '@subspan/core'
import { type Formula, parseFormula, sampleFormula } from '@subspan/expression'
import type { Matrix } from '@subspan/linalg'
import type { Base } from './equations'

export interface BaseFlow {
  readonly uniform: boolean
  /** The values, or their derivatives, at each point. */
  at(points: Matrix, derivative?: 'x' | 'y'): Base[]
}

const VELOCITY = ['u', 'v']

/** Formulas in x and y. All but the velocity must be positive wherever they are evaluated. */
export async function readBaseFlow(
  given: Readonly<Record<string, number | string>>,
): Promise<BaseFlow> {
  const formulas = new Map<string, Formula>()
  for (const [name, source] of Object.entries(given))
    formulas.set(name, await withinKey(['base', name], () => parseFormula(source, ['x', 'y'])))

  function sample(name: string, formula: Formula, points: Matrix, positive: boolean): Float64Array {
    const values = sampleFormula(formula, points, { time: 0, parameters: {} })
    const bad = values.findIndex((value) => !Number.isFinite(value) || (positive && value <= 0))
    if (bad < 0) return values
    const place = points.data.subarray(2 * bad, 2 * bad + 2).join(', ')
    throw new InputError(`The base flow gives ${values[bad]} at (${place}).`, {
      path: ['base', name],
      fix: positive ? 'It must be positive.' : 'It and its slopes must be finite.',
    })
  }

  return {
    uniform: [...formulas.values()].every(({ constant }) => constant !== undefined),
    at(points, derivative) {
      const result = Array.from({ length: points.cols }, (): Record<string, number> => ({}))
      for (const [name, formula] of formulas) {
        const values = derivative
          ? sample(name, formula.derivative(derivative), points, false)
          : sample(name, formula, points, !VELOCITY.includes(name))
        for (const [k, value] of values.entries()) result[k][name] = value
      }
      return result
    },
  }
}
