import type { ReducedTerm } from '@subspan/core'
import { addScaled, column, type Matrix, matrix } from '@subspan/linalg'
import { POWERS } from './algebra'

// The distinct monomials of q are listed by degree: 1, then q_j, then q_j q_k for j <= k, then
// q_j q_k q_l for j <= k <= l, with the first index running fastest.

/** How many distinct monomials of `size` variables have at most this degree. */
export function monomialCount(size: number, degree: number): number {
  let count = 1
  for (let d = 1; d <= degree; d++) count = (count * (size + d)) / d
  return count
}

function monomialIndex(size: number, indices: readonly number[]): number {
  if (indices.length === 0) return 0
  const [j, k = 0, l = 0] = indices.toSorted((a, b) => a - b)
  const rank = j + (k * (k + 1)) / 2 + (l * (l + 1) * (l + 2)) / 6
  return monomialCount(size, indices.length - 1) + rank
}

/** Writes the monomials of q up to `degree`. */
export function evaluateMonomials(q: Float64Array, degree: number, out: Float64Array): void {
  const size = q.length
  out[0] = 1
  if (degree < 1) return
  out.set(q, 1)
  if (degree < 2) return
  let next = 1 + size
  for (let k = 0; k < size; k++) {
    for (let j = 0; j <= k; j++) out[next++] = q[j] * q[k]
  }
  if (degree < 3) return
  for (let l = 0; l < size; l++) {
    const end = 1 + size + ((l + 1) * (l + 2)) / 2
    for (let pair = 1 + size; pair < end; pair++) out[next++] = out[pair] * q[l]
  }
}

export function degreeOf(term: ReducedTerm): number {
  return 1 + POWERS.findLastIndex((power) => term[power])
}

/** Visits each column of a term's powers with the indices of the coordinates that it multiplies. */
function forEachColumn(
  size: number,
  term: ReducedTerm,
  visit: (values: Float64Array, indices: number[]) => void,
): void {
  for (const [k, power] of POWERS.entries()) {
    const part = term[power]
    if (!part) continue
    const strides = [1, size, size ** 2].slice(0, k + 1)
    for (let j = 0; j < part.cols; j++) {
      const indices = strides.map((stride) => Math.floor(j / stride) % size)
      visit(column(part, j), indices)
    }
  }
}

/** The matrix that takes the monomials to the term's value. */
export function packValue(size: number, term: ReducedTerm, rows = size): Matrix {
  const packed = matrix(rows, monomialCount(size, degreeOf(term)))
  if (term.constant) packed.data.set(term.constant)
  forEachColumn(size, term, (values, indices) =>
    addScaled(column(packed, monomialIndex(size, indices)), 1, values),
  )
  return packed
}

/** The matrix that takes the monomials of one degree less to the term's Jacobian, row by row. */
export function packJacobian(size: number, term: ReducedTerm): Matrix {
  const packed = matrix(size * size, monomialCount(size, degreeOf(term) - 1))
  forEachColumn(size, term, (values, indices) => {
    for (const [position, j] of indices.entries()) {
      const target = column(packed, monomialIndex(size, indices.toSpliced(position, 1)))
      for (let i = 0; i < size; i++) target[i * size + j] += values[i]
    }
  })
  return packed
}
