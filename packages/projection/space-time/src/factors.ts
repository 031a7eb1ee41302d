import {
  addScaled,
  type Backend,
  column,
  columnRange,
  copyBlock,
  dot,
  type Matrix,
  matrix,
  selectRows,
  transpose,
} from '@subspan/linalg'

/**
 * A space-time basis, less its spatial modes: vector k is spatial mode `space[k]` times column
 * `time[k]` of `temporal`. Plain data.
 *
 * Choi and Carlberg, "Space-time least-squares Petrov-Galerkin projection for nonlinear model
 * reduction", eq. (4.2). Equation numbers in this package refer to that paper.
 */
export interface Factors {
  /** A row for each time level. That of the initial level is zero. */
  readonly temporal: Matrix
  /** Rising. */
  readonly space: Int32Array
  readonly time: Int32Array
}

/** The vectors themselves, still factored. */
export interface SpaceTimeBasis extends Factors {
  readonly spatial: Matrix
}

export function countUpTo(count: number, first = 0): Int32Array {
  return Int32Array.from({ length: count }, (_, i) => first + i)
}

/** The same vectors on chosen time levels alone. */
export function onLevels(factors: Factors, levels: Int32Array): Factors {
  const { temporal, space, time } = factors
  return { temporal: selectRows(temporal, levels), space, time }
}

export function temporalVector({ temporal, time }: Factors, k: number): Float64Array {
  return column(temporal, time[k])
}

/** out = start + sum_k weights_k e_space(k) psi_k^T: spatial coordinates, a column for each level. */
export function expand(
  { temporal, space, time }: Factors,
  weights: Float64Array,
  start: Float64Array,
  out: Matrix = matrix(start.length, temporal.rows),
): Matrix {
  const { rows, cols, data } = out
  for (let n = 0; n < cols; n++) data.set(start, n * rows)
  for (let k = 0; k < weights.length; k++) {
    const first = time[k] * cols
    for (let n = 0; n < cols; n++)
      data[space[k] + n * rows] += weights[k] * temporal.data[first + n]
  }
  return out
}

/** The adjoint of `expand`: out_k = psi_k . (row space(k) of the history). Eq. (5.6). */
export function contract(
  factors: Factors,
  history: Matrix,
  out: Float64Array = new Float64Array(factors.space.length),
): Float64Array {
  const byMode = transpose(history)
  for (let k = 0; k < out.length; k++)
    out[k] = dot(temporalVector(factors, k), column(byMode, factors.space[k]))
  return out
}

/** The inner products of two bases' vectors, from those of their factors. */
export function overlap(linalg: Backend, first: SpaceTimeBasis, second: SpaceTimeBasis): Matrix {
  const inSpace = linalg.multiply(first.spatial, second.spatial, { transposeA: true })
  const inTime = linalg.multiply(first.temporal, second.temporal, { transposeA: true })
  const result = matrix(first.space.length, second.space.length)
  for (let l = 0; l < result.cols; l++) {
    const [spatial, temporal] = [column(inSpace, second.space[l]), column(inTime, second.time[l])]
    for (let k = 0; k < result.rows; k++)
      result.data[k + l * result.rows] = spatial[first.space[k]] * temporal[first.time[k]]
  }
  return result
}

/** Entry i is row `rows[i]` of the residual of step `steps[i]`, counted from 1. */
export interface Entries {
  readonly rows: Int32Array
  readonly steps: Int32Array
}

/** Z times the basis: its vectors on the sampled entries. */
export function onEntries(basis: SpaceTimeBasis, { rows, steps }: Entries): Matrix {
  const result = matrix(rows.length, basis.space.length)
  for (let k = 0; k < result.cols; k++) {
    const [spatial, temporal] = [column(basis.spatial, basis.space[k]), temporalVector(basis, k)]
    for (let i = 0; i < rows.length; i++)
      result.data[i + k * rows.length] = spatial[rows[i]] * temporal[steps[i]]
  }
  return result
}

export function sideBySide(blocks: readonly Matrix[]): Matrix {
  const width = blocks.reduce((sum, { cols }) => sum + cols, 0)
  const result = matrix(blocks[0].rows, width)
  let next = 0
  for (const block of blocks) {
    copyBlock(block.rows, block.cols, [block, 0, 0], [result, 0, next])
    next += block.cols
  }
  return result
}

/** Subtracts the first column from all, in place. */
export function lessFirstColumn(history: Matrix): Matrix {
  const first = columnRange(history, 0, 1).data.slice()
  for (let n = 0; n < history.cols; n++) addScaled(column(history, n), -1, first)
  return history
}
