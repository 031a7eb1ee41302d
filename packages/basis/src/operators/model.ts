import {
  coefficientsOf,
  InputError,
  interleavedFields,
  JACOBIAN,
  type Model,
  type ParameterValues,
  type ReducedOperators,
  type ReducedTerm,
  type TabulatedLoad,
} from '@subspan/core'
import {
  addScaled,
  type Backend,
  column,
  copyMatrix,
  type Matrix,
  type SparseMatrix,
  sparseMatrix,
} from '@subspan/linalg'
import { mapRows, sumTerms, termWeight } from './algebra'
import { degreeOf, evaluateMonomials, monomialCount, packJacobian, packValue } from './monomials'

/** Adds `weight` times a packed matrix applied to the current monomials. */
type Accumulator = (weight: number, out: Float64Array) => void

/** The terms that share their coefficients. */
interface Group {
  readonly factors: readonly number[]
  readonly timeDependent: boolean
  readonly sum: ReducedTerm
  readonly loads: readonly TabulatedLoad[]
  readonly addValue: Accumulator
  addJacobian?: Accumulator
  weight: number
}

/**
 * dq/dt = mass^-1 times the sum of the terms, as a model. Of the full model it uses only the
 * parameters and the coefficients. One evaluation is a product with the distinct monomials of q.
 */
export function polynomialModel(linalg: Backend, operators: ReducedOperators, full: Model): Model {
  const size = operators.mass.rows
  const coefficients = coefficientsOf(full)
  const terms = withoutMass(linalg, operators)
  const degree = Math.max(0, ...terms.map(degreeOf))
  const monomials = new Float64Array(monomialCount(size, degree))
  const groups = [...new Set(terms.map(keyOf))].map((key): Group => {
    const members = terms.filter((term) => keyOf(term) === key)
    const [{ factors }] = members
    const sum = sumTerms(size, members, () => 1)
    return {
      factors,
      timeDependent: factors.some((k) => coefficients[k].timeDependent),
      sum,
      loads: members.flatMap(({ load }) => load ?? []),
      addValue: accumulator(packValue(size, sum)),
      weight: 1,
    }
  })
  const sloped = groups.filter(({ sum }) => degreeOf(sum) > 0)
  let parameters = full.parameters
  let jacobian: SparseMatrix | undefined

  function accumulator(packed: Matrix): Accumulator {
    const operator = linalg.operator(packed)
    const input = monomials.subarray(0, packed.cols)
    const product = new Float64Array(packed.rows)
    return (weight, out) => {
      operator.apply(input, product)
      addScaled(out, weight, product)
    }
  }

  const weightAt = (group: Group, time: number): number =>
    group.timeDependent ? termWeight(group, coefficients, parameters, time) : group.weight

  function setParameters(values: ParameterValues): void {
    parameters = values
    for (const group of groups) group.weight = termWeight(group, coefficients, values, 0)
  }

  function jacobianAt(time: number, q: Float64Array): SparseMatrix {
    jacobian ??= sparseMatrix(size, size, () => q.keys())
    jacobian.values.fill(0)
    evaluateMonomials(q, degree - 1, monomials)
    for (const group of sloped) {
      group.addJacobian ??= accumulator(packJacobian(size, group.sum))
      group.addJacobian(weightAt(group, time), jacobian.values)
    }
    return jacobian
  }

  setParameters(parameters)
  return {
    size,
    fields: interleavedFields(['q'], size),
    parameters,
    setParameters,
    initialState: (out) => out.fill(0),
    rate(time, q, out) {
      evaluateMonomials(q, degree, monomials)
      out.fill(0)
      for (const group of groups) {
        const weight = weightAt(group, time)
        group.addValue(weight, out)
        for (const load of group.loads) addLoad(load, time, weight, out)
      }
    },
    capabilities: [JACOBIAN.as({ at: jacobianAt })],
  }
}

function keyOf({ factors }: ReducedTerm): string {
  return factors.toSorted().join()
}

function withoutMass(linalg: Backend, { mass, terms }: ReducedOperators): ReducedTerm[] {
  const solver = linalg.lu(mass.rows)
  solver.entries.set(mass.data)
  if (!solver.factor()) throw new InputError('The mass matrix is singular on this basis.')
  return terms.map((term) =>
    mapRows(term, (part) => {
      const solved = copyMatrix(part)
      for (let j = 0; j < solved.cols; j++) solver.solve(column(solved, j))
      return solved
    }),
  )
}

function addLoad(
  { times, states }: TabulatedLoad,
  time: number,
  weight: number,
  out: Float64Array,
): void {
  const last = times.length - 1
  // The times are close to equally spaced, so this guess is at most a few places off.
  const guess = Math.floor((last * (time - times[0])) / (times[last] - times[0])) || 0
  let before = Math.max(0, Math.min(last, guess))
  while (before > 0 && times[before] > time) before--
  while (before < last && times[before + 1] <= time) before++
  const after = Math.min(last, before + 1)
  const share =
    after === before ? 0 : Math.max(0, (time - times[before]) / (times[after] - times[before]))
  const { rows, data } = states
  for (let i = 0; i < rows; i++)
    out[i] += weight * ((1 - share) * data[before * rows + i] + share * data[after * rows + i])
}
