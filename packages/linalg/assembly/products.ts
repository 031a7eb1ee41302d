import { at, axpy, dot } from './vector'

/** C = A B, for A of size rows x inner and B of size inner x cols. */
export function multiply(rows: i32, inner: i32, cols: i32, a: usize, b: usize, c: usize): void {
  memory.fill(c, 0, at(0, rows * cols))
  for (let j = 0; j < cols; j++) {
    for (let k = 0; k < inner; k++) {
      axpy(rows, load<f64>(at(b, j * inner + k)), at(a, k * rows), at(c, j * rows))
    }
  }
}

/** C = A^T B, for A of size inner x rows and B of size inner x cols. */
export function multiplyTransposed(
  rows: i32,
  inner: i32,
  cols: i32,
  a: usize,
  b: usize,
  c: usize,
): void {
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      store<f64>(at(c, j * rows + i), dot(inner, at(a, i * inner), at(b, j * inner)))
    }
  }
}
