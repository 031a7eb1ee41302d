// Tall matrices go by row panels, which stay in cache and need no copy of the whole (Demmel,
// Grigori, Hoemmen and Langou, "Communication-optimal parallel and sequential QR and LU
// factorizations", SIAM J. Sci. Comput. 34, 2012).
import type { QrFactors, SvdFactors, SvdOptions } from '../backend'
import { column, columnRange, identity, type Matrix, matrix, transpose } from '../matrix'
import { scale } from '../vector'
import type { Primitives } from './assemble'
import { copyBlock, leading } from './blocks'

type Steps = Pick<Primitives, 'multiply' | 'qr' | 'cholesky' | 'solveTriangular'>

const PANEL_ENTRIES = 2 ** 18
/** Up to this many entries, a matrix is factored whole. */
const SMALL_ENTRIES = 2 ** 14

function rowBlock(a: Matrix, start: number, rows: number, buffer: Float64Array): Matrix {
  const block = leading(rows, a.cols, buffer)
  copyBlock(rows, a.cols, [a, start, 0], [block, 0, 0])
  return block
}

export function panelQr(primitives: Steps, a: Matrix): QrFactors {
  const { rows, cols } = a
  const count = Math.floor(rows / Math.max(16 * cols, PANEL_ENTRIES / cols))
  if (!(count >= 4)) return primitives.qr(a)
  const startOf = (panel: number): number => Math.floor((panel * rows) / count)
  const buffer = new Float64Array(Math.ceil(rows / count) * cols)
  const panelOf = (source: Matrix, panel: number): Matrix =>
    rowBlock(source, startOf(panel), startOf(panel + 1) - startOf(panel), buffer)

  const q = matrix(rows, cols)
  const triangles = matrix(count * cols, cols)
  for (let panel = 0; panel < count; panel++) {
    const local = primitives.qr(panelOf(a, panel))
    copyBlock(local.q.rows, cols, [local.q, 0, 0], [q, startOf(panel), 0])
    copyBlock(cols, cols, [local.r, 0, 0], [triangles, panel * cols, 0])
  }
  const top = panelQr(primitives, triangles)
  const square = new Float64Array(cols * cols)
  for (let panel = 0; panel < count; panel++) {
    const part = primitives.multiply(panelOf(q, panel), rowBlock(top.q, panel * cols, cols, square))
    copyBlock(part.rows, cols, [part, 0, 0], [q, startOf(panel), 0])
  }
  return { q, r: top.r }
}

/** The rows of A^T, in panels that share one buffer. */
function* transposedPanels(a: Matrix): Generator<Matrix> {
  const height = 1024
  const buffer = new Float64Array(height * a.rows)
  for (let start = 0; start < a.cols; start += height) {
    const part = columnRange(a, start, Math.min(start + height, a.cols))
    yield transpose(part, leading(part.cols, part.rows, buffer))
  }
}

/**
 * For an oblong A, the triangle R alone gives the singular values and V. Then A V = U diag(s), with
 * errors of rounding in the largest s, so orthonormalizing its columns in order is backward stable.
 */
export function panelSvd(primitives: Primitives, a: Matrix, options: SvdOptions = {}): SvdFactors {
  const wide = a.rows < a.cols
  const short = Math.min(a.rows, a.cols)
  if (short === 0) {
    return { u: matrix(a.rows, 0), singularValues: new Float64Array(0), v: matrix(a.cols, 0) }
  }
  if (a.data.length <= SMALL_ENTRIES || Math.max(a.rows, a.cols) < 2 * short) {
    const factors = primitives.svd(wide ? transpose(a) : a, options)
    return wide ? { ...factors, u: factors.v, v: factors.u } : factors
  }
  const triangle = primitives.triangularFactor(wide ? transposedPanels(a) : [a], short)
  const { singularValues, v } = primitives.svd(triangle, options)
  const images = primitives.multiply(a, v, { transposeA: wide })
  const u = orthonormalizeImages(primitives, images, singularValues)
  return wide ? { u: v, singularValues, v: u } : { u, singularValues, v }
}

/** The left singular vectors U, from A V = U diag(s), which it may overwrite. */
export function orthonormalizeImages(
  primitives: Steps,
  images: Matrix,
  singularValues: Float64Array,
): Matrix {
  const count = images.cols
  if (count === 0) return images
  const smallest = singularValues[count - 1]
  if (smallest > 1e-14 * singularValues[0] && smallest > 1e-300) {
    for (let j = 0; j < count; j++) scale(column(images, j), 1 / singularValues[j])
    if (orthonormalizeByCholesky(primitives, images)) return images
  }
  const { q, r } = panelQr(primitives, images)
  for (let j = 0; j < count; j++) if (r.data[j + j * count] < 0) scale(column(q, j), -1)
  return q
}

/** In place. As good as Householder for nearly orthonormal columns; refuses any others. */
function orthonormalizeByCholesky(primitives: Steps, a: Matrix): boolean {
  const { rows, cols } = a
  const gram = primitives.multiply(a, a, { transposeA: true })
  const unit = identity(cols)
  const squaredDeparture = gram.data.reduce((sum, entry, i) => sum + (entry - unit.data[i]) ** 2, 0)
  const lower = squaredDeparture < 0.25 ? primitives.cholesky(gram) : undefined
  if (!lower) return false
  const inverse = primitives.solveTriangular(lower, unit, { triangle: 'lower', transpose: true })
  const height = Math.min(rows, Math.max(256, Math.floor(PANEL_ENTRIES / 8 / cols)))
  const buffer = new Float64Array(height * cols)
  for (let start = 0; start < rows; start += height) {
    const part = primitives.multiply(
      rowBlock(a, start, Math.min(height, rows - start), buffer),
      inverse,
    )
    copyBlock(part.rows, cols, [part, 0, 0], [a, start, 0])
  }
  return true
}
