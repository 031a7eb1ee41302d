import {
  fileContent,
  InputError,
  JACOBIAN,
  LINEAR_SYSTEM,
  type LinearOutput,
  type LinearSystem,
  MASS,
  type Model,
  OUTPUTS,
  POLYNOMIAL,
  type Provider,
  SAMPLING,
  withinKey,
} from '@subspan/core'
import { parseParameters } from '@subspan/expression'
import {
  type Matrix,
  matrix,
  rowColumns,
  type SparseMatrix,
  sparseFromDense,
  sparseToDense,
  sparseTranspose,
  transpose,
} from '@subspan/linalg'
import { fieldsOf } from '../fields'
import { equations, sampledEquations } from './equations'
import { type Options, options } from './options'
import { polynomialOf } from './polynomial'
import { inputTerms, requireShape, stateTerms, summands, vectorOf } from './terms'

interface Ports {
  readonly b: Matrix
  readonly c: SparseMatrix
  readonly mass?: SparseMatrix
}

/** A file may hold a single input as a row, or a single output as a column. */
function portsOf({ B, C, M }: Options, size: number): Ports {
  const givenB = B ? fileContent(B) : matrix(size, 0)
  const givenC = C ? fileContent(C) : sparseFromDense(matrix(0, size))
  const b = givenB.rows === 1 && size > 1 ? transpose(givenB) : givenB
  const c = givenC.cols === 1 && size > 1 ? sparseTranspose(givenC) : givenC
  const mass = M ? fileContent(M) : undefined
  withinKey(['B'], () => requireShape([b.rows, b.cols], [size, b.cols]))
  withinKey(['C'], () => requireShape([c.rows, c.cols], [c.rows, size]))
  if (mass) withinKey(['M'], () => requireShape([mass.rows, mass.cols], [size, size]))
  return { b, c, mass }
}

function outputsOf(c: SparseMatrix, given: Options['outputs']): LinearOutput[] {
  const names = given ?? Array.from({ length: c.rows }, (_, i) => `y${i + 1}`)
  if (names.length !== c.rows || new Set(names).size !== c.rows)
    throw new InputError(`C has ${c.rows} rows, and each needs a name of its own.`, {
      path: ['outputs'],
    })
  return names.map((name, i) => ({
    name,
    entries: rowColumns(c, i),
    weights: c.values.subarray(c.rowStart[i], c.rowStart[i + 1]),
  }))
}

function initialOf({ initial }: Options, size: number): Float64Array {
  if (typeof initial === 'number') return new Float64Array(size).fill(initial)
  const values = Array.isArray(initial)
    ? matrix(initial.length, 1, Float64Array.from(initial))
    : fileContent(initial)
  return withinKey(['initial'], () => vectorOf(values, size))
}

export const matrices: Provider<Model, typeof options> = {
  id: 'matrices',
  summary:
    'Your own matrices: M dx/dt = A x + H kron(x, x) + f + B u(t), y = C x, affine in parameters.',
  options,
  offers: [JACOBIAN, MASS, SAMPLING, POLYNOMIAL, LINEAR_SYSTEM, OUTPUTS],
  async create(given) {
    const parameters = await parseParameters(given.parameters, [
      't',
      'use',
      ...Object.keys(options.shape),
    ])
    const variables = ['t', ...Object.keys(parameters)]
    const size = fileContent(summands(given.A)[0].file).rows
    const own = await stateTerms(given, size, variables)
    const { b, c, mass } = portsOf(given, size)
    const terms = [...own, ...(await inputTerms(b, given.inputs, variables))]
    const outputs = outputsOf(c, given.outputs)
    const initial = initialOf(given, size)
    const { coefficientsAt, capabilities = [], ...dynamics } = equations(terms, initial, parameters)

    const isLinear = own.every(
      ({ first, second, coefficient }) => first && !second && !coefficient.uses('t'),
    )
    const system: LinearSystem = {
      matrices() {
        const a = JACOBIAN.require({ capabilities }).at(0, initial)
        return { a: { ...a, values: a.values.slice() }, b, c: sparseToDense(c), mass }
      },
      input: (time, out) => out.set(coefficientsAt(time).subarray(own.length)),
    }
    return {
      ...dynamics,
      size,
      fields: fieldsOf(given.fields, size),
      parameters,
      initialStateParameters: [],
      capabilities: [
        ...capabilities,
        SAMPLING.as({ sample: (rows) => sampledEquations(terms, initial, parameters, rows) }),
        POLYNOMIAL.as(polynomialOf(terms, size)),
        OUTPUTS.as(() => outputs),
        ...(mass ? [MASS.as({ matrix: () => mass })] : []),
        ...(isLinear ? [LINEAR_SYSTEM.as(system)] : []),
      ],
    }
  },
}
