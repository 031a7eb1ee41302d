// LU with partial pivoting in LAPACK's band storage: with `a` at the first diagonal entry, entry
// (i, j) lies at a + i + j (2 lower + upper). The diagonal of U is stored inverted.
import { rankOneUpdate } from './gemv'
import { at, axpy, get, indexOfLargest, put, scale, swap } from './vector'

function isUsable(inversePivot: f64): bool {
  return inversePivot !== 0 && isFinite(inversePivot)
}

/** Carries the pivot row in registers, since each step waits on the one before. */
function factorTridiagonal(size: i32, a: usize, pivots: usize): bool {
  let pivot = load<f64>(a)
  let beside = size > 1 ? get(a, 3) : 0
  for (let k = 0; k < size - 1; k++) {
    const below = get(a, 1)
    const next = get(a, 4)
    const beyond = k + 2 < size ? get(a, 7) : 0
    const exchanged = abs(below) > abs(pivot)
    const inverse = 1 / (exchanged ? below : pivot)
    if (!isUsable(inverse)) return false
    const multiplier = (exchanged ? pivot : below) * inverse
    put(a, 0, inverse)
    put(a, 1, multiplier)
    put(pivots, k, exchanged ? 1 : 0)
    if (exchanged) {
      put(a, 3, next)
      if (k + 2 < size) put(a, 6, beyond)
      pivot = beside - multiplier * next
      beside = -multiplier * beyond
    } else {
      put(a, 3, beside)
      pivot = next - multiplier * beside
      beside = beyond
    }
    a = at(a, 4)
  }
  store<f64>(a, 1 / pivot)
  return isUsable(1 / pivot)
}

function solveTridiagonal(size: i32, a: usize, pivots: usize, x: usize): void {
  let carried = load<f64>(x)
  for (let k = 0; k < size - 1; k++) {
    const next = get(x, k + 1)
    if (get(pivots, k) === 0) {
      put(x, k, carried)
      carried = next - get(a, 4 * k + 1) * carried
    } else {
      put(x, k, next)
      carried -= get(a, 4 * k + 1) * next
    }
  }
  let previous = carried * get(a, 4 * (size - 1))
  let older: f64 = 0
  put(x, size - 1, previous)
  for (let k = size - 2; k >= 0; k--) {
    const row = at(a, 4 * k)
    const known = k + 2 < size ? get(x, k) - get(row, 6) * older : get(x, k)
    older = previous
    previous = known * get(row, 0) - get(row, 3) * get(row, 0) * previous
    put(x, k, previous)
  }
}

/** False at a zero or non-finite pivot. */
export function factorBanded(size: i32, lower: i32, upper: i32, a: usize, pivots: usize): bool {
  if (size > 0 && lower === 1 && upper === 1) return factorTridiagonal(size, a, pivots)
  const stride = 2 * lower + upper
  let lastColumn = 0
  for (let k = 0; k < size; k++) {
    const diagonal = at(a, k * stride + k)
    const below = min(lower, size - 1 - k)
    const shift = indexOfLargest(below + 1, diagonal)
    put(pivots, k, shift as f64)
    lastColumn = max(lastColumn, min(k + shift + upper, size - 1))
    const right = lastColumn - k
    if (shift !== 0) swap(right + 1, diagonal, at(diagonal, shift), stride)
    const inverse = 1 / load<f64>(diagonal)
    if (!isUsable(inverse)) return false
    store<f64>(diagonal, inverse)
    scale(below, inverse, at(diagonal, 1))
    rankOneUpdate(
      below,
      right,
      -1,
      at(diagonal, 1),
      at(diagonal, stride),
      stride,
      at(diagonal, stride + 1),
      stride,
    )
  }
  return true
}

export function solveBanded(
  size: i32,
  lower: i32,
  upper: i32,
  a: usize,
  pivots: usize,
  x: usize,
): void {
  if (size > 0 && lower === 1 && upper === 1) {
    solveTridiagonal(size, a, pivots, x)
    return
  }
  const stride = 2 * lower + upper
  // U is wider than A only by the farthest exchange of rows.
  let farthest = 0
  for (let k = 0; k < size; k++) {
    const shift = get(pivots, k) as i32
    const value = get(x, k + shift)
    farthest = max(farthest, shift)
    put(x, k + shift, get(x, k))
    put(x, k, value)
    axpy(min(lower, size - 1 - k), -value, at(a, k * stride + k + 1), at(x, k + 1))
  }
  for (let k = size - 1; k >= 0; k--) {
    const above = min(farthest + upper, k)
    const value = get(x, k) * get(a, k * stride + k)
    put(x, k, value)
    axpy(above, -value, at(a, k * stride + k - above), at(x, k - above))
  }
}
