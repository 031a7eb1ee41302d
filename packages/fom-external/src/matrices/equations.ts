import { type Dynamics, JACOBIAN, type ParameterValues, type SampledModel } from '@subspan/core'
import { compileFormulas } from '@subspan/expression'
import { gather, type SparseMatrix, sparseIndex, sparseMatrix } from '@subspan/linalg'
import { addTerm, type Term } from './terms'

export interface Equations extends Dynamics {
  /** Each term's coefficient. The next call overwrites them. */
  coefficientsAt(time: number): Float64Array
}

function entriesRead(terms: readonly Term[], row: number): number[] {
  return terms.flatMap(({ rowStart, first, second }) =>
    [first, second].flatMap((read) => [
      ...(read?.subarray(rowStart[row], rowStart[row + 1]) ?? []),
    ]),
  )
}

/** For each of a term's entries, where the derivative by one of its factors goes. */
function slotsOf(pattern: SparseMatrix, rowStart: Int32Array, factor: Int32Array): Int32Array {
  const slots = new Int32Array(factor.length)
  for (let i = 0; i < pattern.rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      slots[k] = sparseIndex(pattern, i, factor[k])
  }
  return slots
}

function jacobianAssembler(
  terms: readonly Term[],
  cols: number,
): (coefficients: Float64Array, state: Float64Array) => SparseMatrix {
  const result = sparseMatrix(terms[0].rowStart.length - 1, cols, (row) => entriesRead(terms, row))
  const parts = terms.flatMap(({ rowStart, values, first, second }, term) =>
    [
      [first, second],
      [second, first],
    ].flatMap(([by, other]) =>
      by ? [{ term, values, other, slots: slotsOf(result, rowStart, by) }] : [],
    ),
  )
  return (coefficients, state) => {
    result.values.fill(0)
    for (const { term, values, other, slots } of parts) {
      for (let k = 0; k < slots.length; k++)
        result.values[slots[k]] += coefficients[term] * values[k] * (other ? state[other[k]] : 1)
    }
    return result
  }
}

export function equations(
  terms: readonly Term[],
  initial: Float64Array,
  defaults: ParameterValues,
): Equations {
  const names = Object.keys(defaults)
  const evaluate = compileFormulas(
    terms.map(({ coefficient }) => coefficient),
    ['t', ...names],
  )
  const variables = Float64Array.of(0, ...Object.values(defaults))
  const coefficients = new Float64Array(terms.length)
  let assemble: ReturnType<typeof jacobianAssembler> | undefined

  function coefficientsAt(time: number): Float64Array {
    variables[0] = time
    evaluate(variables, coefficients)
    return coefficients
  }

  return {
    coefficientsAt,
    setParameters(values) {
      for (const [i, name] of names.entries()) variables[1 + i] = values[name]
    },
    initialState: (out) => out.set(initial),
    rate(time, state, out) {
      coefficientsAt(time)
      out.fill(0)
      for (let k = 0; k < terms.length; k++) addTerm(terms[k], coefficients[k], state, state, out)
    },
    capabilities: [
      JACOBIAN.as({
        at(time, state) {
          assemble ??= jacobianAssembler(terms, initial.length)
          return assemble(coefficientsAt(time), state)
        },
      }),
    ],
  }
}

export function sampledEquations(
  terms: readonly Term[],
  initial: Float64Array,
  defaults: ParameterValues,
  rows: Int32Array,
): SampledModel {
  const read = Array.from(rows).flatMap((row) => [row, ...entriesRead(terms, row)])
  const stencil = Int32Array.from(new Set(read)).sort()
  const position = new Map(Array.from(stencil, (entry, i) => [entry, i]))
  const restricted = terms.map(({ rowStart, values, first, second, coefficient }) => {
    const kept: number[] = []
    const starts = new Int32Array(rows.length + 1)
    for (const [i, row] of rows.entries()) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) kept.push(k)
      starts[i + 1] = kept.length
    }
    const renumber = (factor?: Int32Array): Int32Array | undefined =>
      factor && Int32Array.from(kept, (k) => position.get(factor[k]) as number)
    return {
      rowStart: starts,
      values: gather(values, kept),
      first: renumber(first),
      second: renumber(second),
      coefficient,
    }
  })
  return { ...equations(restricted, gather(initial, stencil), defaults), stencil }
}
