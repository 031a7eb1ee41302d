// Register tiles of the matrix product. Eight sums and their operands fill the 16 SIMD registers.
import { addProduct, at } from './vector'

function accumulate(c: usize, alpha: v128, low: v128, high: v128): void {
  v128.store(c, addProduct(v128.load(c), alpha, low))
  v128.store(c, addProduct(v128.load(c, 16), alpha, high), 16)
}

/** The sums of the lanes of two vectors, side by side. */
function laneSums(x: v128, y: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(x, y, 0, 2), v128.shuffle<f64>(x, y, 1, 3))
}

/**
 * C += alpha A B for 4 x 4 entries of C. A's columns lie `step` bytes apart; B's columns from
 * `cols` on repeat its last. Not unrolled, since V8 would hoist the loads and run out of registers.
 */
export function outerTile(
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  step: usize,
  b: usize,
  strideB: i32,
  c: usize,
  strideC: i32,
): void {
  const zero = f64x2.splat(0)
  let b0 = b
  let b1 = at(b, min(1, cols - 1) * strideB)
  let b2 = at(b, min(2, cols - 1) * strideB)
  let b3 = at(b, min(3, cols - 1) * strideB)
  let low0 = zero
  let high0 = zero
  let low1 = zero
  let high1 = zero
  let low2 = zero
  let high2 = zero
  let low3 = zero
  let high3 = zero
  let low = zero
  let high = zero
  let factor = zero
  for (; depth > 0; depth--) {
    low = v128.load(a)
    high = v128.load(a, 16)
    a += step
    factor = v128.load64_splat(b0)
    low0 = addProduct(low0, low, factor)
    high0 = addProduct(high0, high, factor)
    factor = v128.load64_splat(b1)
    low1 = addProduct(low1, low, factor)
    high1 = addProduct(high1, high, factor)
    factor = v128.load64_splat(b2)
    low2 = addProduct(low2, low, factor)
    high2 = addProduct(high2, high, factor)
    factor = v128.load64_splat(b3)
    low3 = addProduct(low3, low, factor)
    high3 = addProduct(high3, high, factor)
    b0 += 8
    b1 += 8
    b2 += 8
    b3 += 8
  }
  const alphas = f64x2.splat(alpha)
  accumulate(c, alphas, low0, high0)
  accumulate(at(c, strideC), alphas, low1, high1)
  accumulate(at(c, 2 * strideC), alphas, low2, high2)
  accumulate(at(c, 3 * strideC), alphas, low3, high3)
}

/** C += alpha A^T B for 4 x 2 entries of C. Columns past `rows` of A and `cols` of B repeat the last. */
export function innerTile(
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  strideA: i32,
  b: usize,
  strideB: i32,
  c: usize,
  strideC: i32,
): void {
  const zero = f64x2.splat(0)
  let a1 = at(a, min(1, rows - 1) * strideA)
  let a2 = at(a, min(2, rows - 1) * strideA)
  let a3 = at(a, min(3, rows - 1) * strideA)
  let b1 = at(b, (cols - 1) * strideB)
  let left0 = zero
  let left1 = zero
  let left2 = zero
  let left3 = zero
  let right0 = zero
  let right1 = zero
  let right2 = zero
  let right3 = zero
  let left = zero
  let right = zero
  let entries = zero
  for (; depth > 1; depth -= 2) {
    left = v128.load(b)
    right = v128.load(b1)
    entries = v128.load(a)
    left0 = addProduct(left0, entries, left)
    right0 = addProduct(right0, entries, right)
    entries = v128.load(a1)
    left1 = addProduct(left1, entries, left)
    right1 = addProduct(right1, entries, right)
    entries = v128.load(a2)
    left2 = addProduct(left2, entries, left)
    right2 = addProduct(right2, entries, right)
    entries = v128.load(a3)
    left3 = addProduct(left3, entries, left)
    right3 = addProduct(right3, entries, right)
    a += 16
    a1 += 16
    a2 += 16
    a3 += 16
    b += 16
    b1 += 16
  }
  let leftLow = laneSums(left0, left1)
  let leftHigh = laneSums(left2, left3)
  let rightLow = laneSums(right0, right1)
  let rightHigh = laneSums(right2, right3)
  if (depth > 0) {
    const low = v128.load64_lane(a1, v128.load64_zero(a), 1)
    const high = v128.load64_lane(a3, v128.load64_zero(a2), 1)
    left = v128.load64_splat(b)
    right = v128.load64_splat(b1)
    leftLow = addProduct(leftLow, low, left)
    leftHigh = addProduct(leftHigh, high, left)
    rightLow = addProduct(rightLow, low, right)
    rightHigh = addProduct(rightHigh, high, right)
  }
  accumulate(c, f64x2.splat(alpha), leftLow, leftHigh)
  accumulate(at(c, strideC), f64x2.splat(alpha), rightLow, rightHigh)
}
