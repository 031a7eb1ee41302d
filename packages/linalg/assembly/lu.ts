import { at, axpy, indexOfLargest, scale, swap } from './vector'

// Entry (i, j) lies at a + i + j stride. With stride = size and full bandwidths that is a dense
// matrix; with stride = 2 lower + upper, and `a` at the first diagonal entry, LAPACK's band storage.

/** LU with partial pivoting, in place. Returns false at a zero or non-finite pivot. */
export function factorLu(
  size: i32,
  lower: i32,
  upper: i32,
  stride: i32,
  a: usize,
  pivots: usize,
): bool {
  for (let k = 0; k < size; k++) {
    const diagonal = at(a, k * stride + k)
    const below = min(lower, size - 1 - k)
    const right = min(lower + upper, size - 1 - k)
    const shift = indexOfLargest(below + 1, diagonal)
    store<f64>(at(pivots, k), shift as f64)
    if (shift !== 0) swap(right + 1, diagonal, at(diagonal, shift), stride)
    const pivot = load<f64>(diagonal)
    if (pivot === 0 || !isFinite(pivot)) return false
    scale(below, 1 / pivot, at(diagonal, 1))
    for (let j = 1; j <= right; j++) {
      const top = at(diagonal, j * stride)
      axpy(below, -load<f64>(top), at(diagonal, 1), at(top, 1))
    }
  }
  return true
}

export function solveLu(
  size: i32,
  lower: i32,
  upper: i32,
  stride: i32,
  a: usize,
  pivots: usize,
  x: usize,
): void {
  for (let k = 0; k < size; k++) {
    const entry = at(x, k)
    swap(1, entry, at(entry, load<f64>(at(pivots, k)) as i32), 1)
    axpy(min(lower, size - 1 - k), -load<f64>(entry), at(a, k * stride + k + 1), at(entry, 1))
  }
  for (let k = size - 1; k >= 0; k--) {
    const above = min(lower + upper, k)
    const value = load<f64>(at(x, k)) / load<f64>(at(a, k * stride + k))
    store<f64>(at(x, k), value)
    axpy(above, -value, at(a, k * stride + k - above), at(x, k - above))
  }
}
