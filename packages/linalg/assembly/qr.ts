import { MAX_BLOCK, makeReflector, reflectBlock, reflectLeft } from './householder'
import { at, get, indexOfLargest, norm, put, swap } from './vector'

/** Up to this many entries, a matrix stays in the first cache and blocking gains nothing. */
const UNBLOCKED_ENTRIES = 4096

/**
 * Householder QR in place, of a matrix that is zero more than `band` rows below its diagonal.
 * Only the first `count` columns are eliminated; the others are multiplied by Q^T.
 */
export function factorQr(
  rows: i32,
  cols: i32,
  count: i32,
  band: i32,
  a: usize,
  stride: i32,
  taus: usize,
): void {
  if (count <= 8 || rows * cols <= UNBLOCKED_ENTRIES) {
    for (let k = 0; k < count; k++) {
      const height = min(rows - k, band + 1)
      const reflector = at(a, k * stride + k)
      put(taus, k, makeReflector(height, reflector))
      reflectLeft(height, cols - k - 1, reflector, get(taus, k), at(reflector, stride), stride)
    }
    return
  }
  const block = count > 12 * MAX_BLOCK ? MAX_BLOCK : count > MAX_BLOCK ? 16 : 8
  for (let k = 0; k < count; k += block) {
    const width = min(block, count - k)
    const height = min(rows - k, band + width)
    const panel = at(a, k * stride + k)
    factorQr(height, width, width, band, panel, stride, at(taus, k))
    const rest = cols - k - width
    if (rest > 0)
      reflectBlock(
        true,
        height,
        width,
        panel,
        stride,
        at(taus, k),
        rest,
        at(panel, width * stride),
        stride,
      )
  }
}

/**
 * QR with column pivoting, which permutes `order` alike. Column norms are downdated, and measured
 * afresh when cancellation has spoiled them (Drmac and Bujanovic, ACM Trans. Math. Softw. 35, 2008).
 *
 * @param norms - Work space for 2 cols numbers.
 */
export function factorPivotedQr(
  rows: i32,
  cols: i32,
  a: usize,
  taus: usize,
  order: usize,
  norms: usize,
): void {
  const measured = at(norms, cols)
  for (let j = 0; j < cols; j++) {
    put(norms, j, norm(rows, at(a, j * rows)))
    put(measured, j, get(norms, j))
  }
  for (let k = 0; k < min(rows, cols); k++) {
    const best = k + indexOfLargest(cols - k, at(norms, k))
    swap(rows, at(a, k * rows), at(a, best * rows), 1)
    swap(1, at(order, k), at(order, best), 1)
    swap(2, at(norms, k), at(norms, best), cols)
    const reflector = at(a, k * rows + k)
    put(taus, k, makeReflector(rows - k, reflector))
    reflectLeft(rows - k, cols - k - 1, reflector, get(taus, k), at(reflector, rows), rows)
    for (let j = k + 1; j < cols; j++) {
      if (get(norms, j) === 0) continue
      const share = get(a, j * rows + k) / get(norms, j)
      put(norms, j, get(norms, j) * sqrt(max(0, 1 - share * share)))
      if (get(norms, j) > 1e-4 * get(measured, j)) continue
      put(norms, j, norm(rows - k - 1, at(a, j * rows + k + 1)))
      put(measured, j, get(norms, j))
    }
  }
}

/** B = Q B, for Q stored as reflectors. If B starts as the identity, its zeros are skipped. */
export function applyQ(
  rows: i32,
  count: i32,
  a: usize,
  stride: i32,
  taus: usize,
  cols: i32,
  b: usize,
  strideB: i32,
  fromIdentity: bool,
): void {
  const block = cols <= 8 || rows * cols <= UNBLOCKED_ENTRIES ? 1 : cols > 256 ? MAX_BLOCK : 16
  for (let k = count - 1 - ((count - 1) % block); k >= 0 && count > 0; k -= block) {
    const skipped = fromIdentity ? k : 0
    const panel = at(a, k * stride + k)
    const target = at(b, skipped * strideB + k)
    if (block === 1) reflectLeft(rows - k, cols - skipped, panel, get(taus, k), target, strideB)
    else
      reflectBlock(
        false,
        rows - k,
        min(block, count - k),
        panel,
        stride,
        at(taus, k),
        cols - skipped,
        target,
        strideB,
      )
  }
}
