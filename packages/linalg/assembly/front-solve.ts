// Substitution with the factors of one front: its first `pivots` columns, whole, then the first
// `pivots` rows of the other columns. Its int32 labels are the row numbers, then the column numbers.
import { gemv } from './gemv'
import { at } from './vector'

function labelled(vector: usize, labels: usize, index: i32): usize {
  return at(vector, load<i32>(labels + ((index as usize) << 2)))
}

function subtractEntry(x: usize, i: i32, entry: usize, value: f64): void {
  store<f64>(at(x, i), load<f64>(at(x, i)) - load<f64>(entry) * value)
}

/** Applies the first `pivots` eliminations of a unit lower trapezoid to x. */
export function forwardSubstitute(
  rows: i32,
  pivots: i32,
  lower: usize,
  stride: i32,
  x: usize,
): void {
  for (let start = 0; start < pivots; start += 4) {
    const end = min(start + 4, pivots)
    for (let j = start; j < end - 1; j++) {
      const value = load<f64>(at(x, j))
      for (let i = j + 1; i < end; i++) subtractEntry(x, i, at(lower, i + j * stride), value)
    }
    gemv(
      rows - end,
      end - start,
      -1,
      at(lower, end + start * stride),
      stride,
      at(x, start),
      at(x, end),
    )
  }
}

export function forwardFront(
  size: i32,
  pivots: i32,
  factors: usize,
  labels: usize,
  rhs: usize,
  work: usize,
): void {
  for (let i = 0; i < size; i++) store<f64>(at(work, i), load<f64>(labelled(rhs, labels, i)))
  forwardSubstitute(size, pivots, factors, size, work)
  for (let i = 0; i < size; i++) store<f64>(labelled(rhs, labels, i), load<f64>(at(work, i)))
}

export function backwardFront(
  size: i32,
  pivots: i32,
  factors: usize,
  labels: usize,
  rhs: usize,
  solution: usize,
  work: usize,
): void {
  for (let i = 0; i < pivots; i++) store<f64>(at(work, i), load<f64>(labelled(rhs, labels, i)))
  for (let j = pivots; j < size; j++) {
    store<f64>(at(work, j), load<f64>(labelled(solution, labels, size + j)))
  }
  gemv(pivots, size - pivots, -1, at(factors, size * pivots), pivots, at(work, pivots), work)
  for (let end = pivots; end > 0; end -= 4) {
    const start = max(end - 4, 0)
    for (let j = end - 1; j >= start; j--) {
      const value = load<f64>(at(work, j)) / load<f64>(at(factors, j + j * size))
      store<f64>(at(work, j), value)
      store<f64>(labelled(solution, labels, size + j), value)
      for (let i = start; i < j; i++) subtractEntry(work, i, at(factors, i + j * size), value)
    }
    gemv(start, end - start, -1, at(factors, start * size), size, at(work, start), work)
  }
}
