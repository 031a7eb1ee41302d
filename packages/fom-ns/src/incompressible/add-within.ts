import type { SparseMatrix } from '@subspan/linalg'

/**
 * Adds `weight` times `part` into `out`, from this row and column on. What overhangs is left out;
 * the pattern of `out` must hold the rest.
 */
export function addWithin(
  out: SparseMatrix,
  weight: number,
  part: SparseMatrix,
  row = 0,
  column = 0,
): void {
  const { rowStart, columns, values } = part
  for (let i = 0; i < Math.min(part.rows, out.rows - row); i++) {
    let place = out.rowStart[row + i]
    for (let k = rowStart[i]; k < rowStart[i + 1] && column + columns[k] < out.cols; k++) {
      while (out.columns[place] < column + columns[k]) place++
      out.values[place] += weight * values[k]
    }
  }
}
