import { at, axpy, dot, scale, swap } from './vector'

/** Overwrites x with (beta, v), where (I - tau [1; v] [1; v]^T) x = beta e1, and returns tau. */
function makeReflector(count: i32, x: usize): f64 {
  const head = load<f64>(x)
  const tail = dot(count - 1, at(x, 1), at(x, 1))
  if (tail === 0) return 0
  const beta = -copysign(sqrt(head * head + tail), head)
  scale(count - 1, 1 / (head - beta), at(x, 1))
  store<f64>(x, beta)
  return (beta - head) / beta
}

function reflect(count: i32, reflector: usize, tau: f64, x: usize): void {
  const factor = tau * (load<f64>(x) + dot(count - 1, at(reflector, 1), at(x, 1)))
  store<f64>(x, load<f64>(x) - factor)
  axpy(count - 1, -factor, at(reflector, 1), at(x, 1))
}

function bringLongestColumnTo(k: i32, rows: i32, cols: i32, a: usize, order: usize): void {
  let best = k
  let longest: f64 = -1
  for (let j = k; j < cols; j++) {
    const column = at(a, j * rows + k)
    const length = dot(rows - k, column, column)
    if (length > longest) {
      longest = length
      best = j
    }
  }
  swap(rows, at(a, k * rows), at(a, best * rows), 1)
  swap(1, at(order, k), at(order, best), 1)
}

/** Householder QR in place. With a non-zero `order`, pivots columns and permutes `order` alike. */
export function factorQr(rows: i32, cols: i32, a: usize, taus: usize, order: usize): void {
  for (let k = 0; k < min(rows, cols); k++) {
    if (order !== 0) bringLongestColumnTo(k, rows, cols, a, order)
    const reflector = at(a, k * rows + k)
    const tau = makeReflector(rows - k, reflector)
    store<f64>(at(taus, k), tau)
    for (let j = k + 1; j < cols; j++) reflect(rows - k, reflector, tau, at(a, j * rows + k))
  }
}

/** B = Q B, or Q^T B, for the Q that `factorQr` left in `a`. */
export function applyQ(
  rows: i32,
  reflectors: i32,
  a: usize,
  taus: usize,
  cols: i32,
  b: usize,
  transposed: bool,
): void {
  for (let j = 0; j < cols; j++) {
    for (let step = 0; step < reflectors; step++) {
      const k = transposed ? step : reflectors - 1 - step
      reflect(rows - k, at(a, k * rows + k), load<f64>(at(taus, k)), at(b, j * rows + k))
    }
  }
}

/** x = R^-1 x, for the upper triangle R of a matrix whose columns are `stride` apart. */
export function solveUpper(size: i32, stride: i32, r: usize, x: usize): void {
  for (let k = size - 1; k >= 0; k--) {
    const value = load<f64>(at(x, k)) / load<f64>(at(r, k * stride + k))
    store<f64>(at(x, k), value)
    axpy(k, -value, at(r, k * stride), x)
  }
}
