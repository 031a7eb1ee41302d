import type { LeastSquaresSolver, LuSolver } from '../backend'
import { matrix } from '../matrix'
import { reserve } from './memory'

/** Entry (i, j) is stored at `origin + i + j * stride`. */
function stridedLu(
  size: number,
  lower: number,
  upper: number,
  origin: number,
  stride: number,
  length: number,
): LuSolver {
  const { kernels, arrays } = reserve(length, size, size)
  const [entries, pivots, solution] = arrays
  const start = entries.byteOffset + 8 * origin
  return {
    entries,
    indexOf: (row, col) => origin + row + col * stride,
    factor: () => kernels.factorLu(size, lower, upper, stride, start, pivots.byteOffset) !== 0,
    solve(x) {
      solution.set(x)
      kernels.solveLu(size, lower, upper, stride, start, pivots.byteOffset, solution.byteOffset)
      x.set(solution)
    },
  }
}

export function lu(size: number): LuSolver {
  return stridedLu(size, size, size, 0, size, size * size)
}

export function bandedLu(size: number, lower: number, upper: number): LuSolver {
  const height = 2 * lower + upper + 1
  return stridedLu(size, lower, upper, lower + upper, height - 1, height * size)
}

export function leastSquares(rows: number, cols: number): LeastSquaresSolver {
  if (rows < cols) throw new RangeError(`${rows} equations cannot determine ${cols} unknowns.`)
  const { kernels, arrays } = reserve(rows * cols, cols, rows)
  const [entries, taus, work] = arrays
  const solution = work.subarray(0, cols)
  return {
    matrix: matrix(rows, cols, entries),
    solve(rhs, out) {
      work.set(rhs)
      kernels.factorQr(rows, cols, entries.byteOffset, taus.byteOffset, 0)
      let smallest = Number.POSITIVE_INFINITY
      let largest = 0
      for (let k = 0; k < cols; k++) {
        smallest = Math.min(smallest, Math.abs(entries[k * rows + k]))
        largest = Math.max(largest, Math.abs(entries[k * rows + k]))
      }
      if (!(smallest > 4 * Number.EPSILON * largest)) return false
      kernels.applyQ(rows, cols, entries.byteOffset, taus.byteOffset, 1, work.byteOffset, 1)
      kernels.solveUpper(cols, rows, entries.byteOffset, work.byteOffset)
      out.set(solution)
      return true
    },
  }
}
