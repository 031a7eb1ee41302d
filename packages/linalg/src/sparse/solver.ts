import type { Backend } from '../backend'
import { rowColumns, type SparsePattern } from './matrix'

/** A direct solver for matrices that share one pattern. */
export interface SparseSolver {
  /** False if the matrix is singular or not finite. */
  factor(values: Float64Array): boolean
  /** Overwrites a right-hand side with the solution. */
  solve(x: Float64Array): void
}

/** Analyses a square pattern once, and picks the factorization that suits it. */
export function sparseSolver(linalg: Backend, pattern: SparsePattern): SparseSolver {
  const size = pattern.rows
  let lower = 0
  let upper = 0
  for (let i = 0; i < size; i++) {
    for (const j of rowColumns(pattern, i)) {
      lower = Math.max(lower, i - j)
      upper = Math.max(upper, j - i)
    }
  }
  const lu = 2 * lower + upper < size ? linalg.bandedLu(size, lower, upper) : linalg.lu(size)
  const positions = new Int32Array(pattern.columns.length)
  for (let i = 0; i < size; i++) {
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      positions[k] = lu.indexOf(i, pattern.columns[k])
    }
  }
  return {
    factor(values) {
      const { entries } = lu
      entries.fill(0)
      for (let k = 0; k < positions.length; k++) entries[positions[k]] = values[k]
      return lu.factor()
    },
    solve: (x) => lu.solve(x),
  }
}
