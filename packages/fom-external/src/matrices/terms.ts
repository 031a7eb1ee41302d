import {
  arrayIndex,
  type DenseArray,
  type FileOption,
  fileContent,
  InputError,
  withinKey,
} from '@subspan/core'
import { constantFormula, type Formula, parseFormula } from '@subspan/expression'
import { column, type Matrix, matrix, type SparseMatrix, sparseFromDense } from '@subspan/linalg'
import type { Options, Summand } from './options'

/** Row i sums values[k] times 1, x[first[k]], or x[first[k]] x[second[k]], over its entries k. */
export interface Monomials {
  readonly rowStart: Int32Array
  readonly values: Float64Array
  readonly first?: Int32Array
  readonly second?: Int32Array
}

export interface Term extends Monomials {
  readonly coefficient: Formula
}

/** out += factor term(x, y) */
export function addTerm(
  { rowStart, values, first, second }: Monomials,
  factor: number,
  x: Float64Array,
  y: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) {
    const end = rowStart[i + 1]
    let sum = 0
    let k = rowStart[i]
    if (first && second) for (; k < end; k++) sum += values[k] * x[first[k]] * y[second[k]]
    else if (first) for (; k < end; k++) sum += values[k] * x[first[k]]
    else for (; k < end; k++) sum += values[k]
    out[i] += factor * sum
  }
}

export function requireShape(shape: readonly number[], wanted: readonly number[]): void {
  if (shape.join() === wanted.join()) return
  throw new InputError(`It is ${shape.join(' x ')}, and must be ${wanted.join(' x ')}.`)
}

export function vectorOf({ rows, cols, data }: Matrix, size: number): Float64Array {
  requireShape(rows === 1 ? [cols, 1] : [rows, cols], [size, 1])
  return data
}

export function constantPart(vector: Float64Array): Monomials {
  const { rowStart, values } = sparseFromDense(matrix(vector.length, 1, vector))
  return { rowStart, values }
}

function linearPart(a: SparseMatrix, size: number): Monomials {
  requireShape([a.rows, a.cols], [size, size])
  return { rowStart: a.rowStart, values: a.values, first: a.columns }
}

function kroneckerPart(
  { rows, cols, rowStart, columns, values }: SparseMatrix,
  size: number,
): Monomials {
  requireShape([rows, cols], [size, size * size])
  const first = columns.map((j) => Math.floor(j / size))
  return { rowStart, values, first, second: columns.map((j) => j % size) }
}

function tensorPart(tensor: DenseArray, size: number): Monomials {
  requireShape(tensor.shape, [size, size, size])
  const flat = matrix(size, size * size)
  for (const [position, value] of tensor.data.entries()) {
    const [i, j, k] = arrayIndex(tensor, position)
    flat.data[i + (j * size + k) * size] = value
  }
  return kroneckerPart(sparseFromDense(flat), size)
}

type Sum<T> = FileOption<T> | Summand<FileOption<T>>[]

export function summands<T>(sum: Sum<T> = []): Summand<FileOption<T>>[] {
  return Array.isArray(sum) ? sum : [{ file: sum, times: 1 }]
}

/** The terms of A x + H kron(x, x) + Q(x, x) + f. */
export async function stateTerms(
  options: Options,
  size: number,
  variables: readonly string[],
): Promise<Term[]> {
  const terms: Term[] = []

  async function add<T>(
    key: string,
    sum: Sum<T> | undefined,
    read: (content: T, size: number) => Monomials,
  ): Promise<void> {
    for (const [i, { file, times }] of summands(sum).entries()) {
      const path = Array.isArray(sum) ? [key, i] : [key]
      const coefficient =
        typeof times === 'number'
          ? constantFormula(times)
          : await withinKey([...path, 'times'], () => parseFormula(times, variables))
      terms.push({ ...withinKey(path, () => read(fileContent(file), size)), coefficient })
    }
  }

  await add('A', options.A, linearPart)
  await add('H', options.H, kroneckerPart)
  await add('Q', options.Q, tensorPart)
  await add('f', options.f, (vector: Matrix) => constantPart(vectorOf(vector, size)))
  return terms
}

/** The terms of B u(t). */
export async function inputTerms(
  b: Matrix,
  signals: Options['inputs'],
  variables: readonly string[],
): Promise<Term[]> {
  if (signals.length !== b.cols) {
    throw new InputError(`There are ${signals.length} inputs, and B has ${b.cols} columns.`, {
      path: ['inputs'],
      fix: 'Give one formula for each column, as in inputs: ["sin(t)"].',
    })
  }
  const terms: Term[] = []
  for (const [j, signal] of signals.entries()) {
    const coefficient = await withinKey(['inputs', j], () => parseFormula(signal, variables))
    terms.push({ ...constantPart(column(b, j)), coefficient })
  }
  return terms
}
