import { gemm } from './gemm'
import { at, axpy, dot, get, put } from './vector'

function substitute(
  lower: bool,
  transposed: bool,
  unit: bool,
  size: i32,
  t: usize,
  stride: i32,
  x: usize,
): void {
  for (let step = 0; step < size; step++) {
    const k = lower !== transposed ? step : size - 1 - step
    const first = lower ? k + 1 : 0
    const count = lower ? size - first : k
    const column = at(t, k * stride)
    let value = get(x, k)
    if (transposed) value -= dot(count, at(column, first), at(x, first))
    if (!unit) value /= get(column, k)
    put(x, k, value)
    if (!transposed) axpy(count, -value, at(column, first), at(x, first))
  }
}

/** B = op(T)^-1 B, halving T so that most of the work is products. `unit` implies ones on the diagonal. */
export function solveTriangular(
  lower: bool,
  transposed: bool,
  unit: bool,
  size: i32,
  cols: i32,
  t: usize,
  stride: i32,
  b: usize,
  strideB: i32,
): void {
  if (size <= (cols === 1 ? 24 : 8)) {
    for (let j = 0; j < cols; j++)
      substitute(lower, transposed, unit, size, t, stride, at(b, j * strideB))
    return
  }
  const half = ((size + 7) >> 3) << 2
  const rest = size - half
  const corner = at(t, half * stride + half)
  const coupling = at(t, lower ? half : half * stride)
  const bottom = at(b, half)
  if (lower !== transposed) {
    solveTriangular(lower, transposed, unit, half, cols, t, stride, b, strideB)
    gemm(transposed, false, rest, cols, half, -1, coupling, stride, b, strideB, bottom, strideB)
    solveTriangular(lower, transposed, unit, rest, cols, corner, stride, bottom, strideB)
  } else {
    solveTriangular(lower, transposed, unit, rest, cols, corner, stride, bottom, strideB)
    gemm(transposed, false, half, cols, rest, -1, coupling, stride, bottom, strideB, b, strideB)
    solveTriangular(lower, transposed, unit, half, cols, t, stride, b, strideB)
  }
}

/** A = U^T U in the upper triangle; the lower is spoiled. False unless A is positive definite. */
export function factorCholesky(size: i32, a: usize, stride: i32): bool {
  if (size === 0) return true
  if (size === 1) {
    const pivot = load<f64>(a)
    store<f64>(a, sqrt(pivot))
    return pivot > 0 && isFinite(pivot)
  }
  const half = size >> 1
  const rest = size - half
  const coupling = at(a, half * stride)
  if (!factorCholesky(half, a, stride)) return false
  solveTriangular(false, true, false, half, rest, a, stride, coupling, stride)
  gemm(
    true,
    false,
    rest,
    rest,
    half,
    -1,
    coupling,
    stride,
    coupling,
    stride,
    at(coupling, half),
    stride,
  )
  return factorCholesky(rest, at(coupling, half), stride)
}
