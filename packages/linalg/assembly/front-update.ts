// The rank-k update of a frontal matrix, where most of the time of a sparse LU goes. Its operands
// are packed in strips of four, padded with zeros, so that no tile is an edge case. On the many
// small fronts this is faster than the general triangular solve and gemm.
import { at } from './vector'

/**
 * With [L11 A12; L21 A22] at `corner`, and L11 of order `depth`: A12 = L11^-1 A12, then
 * A22 -= L21 A12. A22 has order `size`, and zero is subtracted up to three rows and columns past it.
 */
export function updateTrailing(
  size: i32,
  depth: i32,
  corner: usize,
  stride: i32,
  scratch: usize,
): void {
  const right = scratch
  const left = at(scratch, 4 * depth)
  for (let i = 0; i < size; i += 4) {
    packRows(min(4, size - i), depth, at(corner, depth + i), stride, at(left, i * depth))
  }
  for (let j = 0; j < size; j += 4) {
    const top = at(corner, (depth + j) * stride)
    solveStrip(min(4, size - j), depth, corner, top, stride, right)
    subtractStrip(size, depth, left, right, at(top, depth), stride)
  }
}

function packRows(rows: i32, depth: i32, a: usize, stride: i32, packed: usize): void {
  for (let k = 0; k < depth; k++) {
    const from = at(a, k * stride)
    const to = at(packed, 4 * k)
    v128.store(to, v128.load(from))
    v128.store(to, v128.load(from, 16), 16)
    for (let i = rows; i < 4; i++) store<f64>(at(to, i), 0)
  }
}

/** Solves with the unit lower triangle for up to four columns, in place and into `packed`. */
function solveStrip(
  cols: i32,
  depth: i32,
  lower: usize,
  strip: usize,
  stride: i32,
  packed: usize,
): void {
  const step = (stride as usize) << 3
  for (let k = 0; k < depth; k++) {
    const entry = at(strip, k)
    let first = f64x2(load<f64>(entry), cols > 1 ? load<f64>(entry + step) : 0)
    let second = f64x2(
      cols > 2 ? load<f64>(entry + 2 * step) : 0,
      cols > 3 ? load<f64>(entry + 3 * step) : 0,
    )
    const row = at(packed, 4 * k)
    let multiplier = at(lower, k)
    for (let solved = packed; solved < row; solved += 32) {
      const factor = v128.load64_splat(multiplier)
      first = f64x2.sub(first, f64x2.mul(factor, v128.load(solved)))
      second = f64x2.sub(second, f64x2.mul(factor, v128.load(solved, 16)))
      multiplier += step
    }
    v128.store(row, first)
    v128.store(row, second, 16)
    store<f64>(entry, f64x2.extract_lane(first, 0))
    store<f64>(entry + step, f64x2.extract_lane(first, 1))
    store<f64>(entry + 2 * step, f64x2.extract_lane(second, 0))
    store<f64>(entry + 3 * step, f64x2.extract_lane(second, 1))
  }
}

function subtractFour(target: usize, upper: v128, lower: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), upper))
  v128.store(target, f64x2.sub(v128.load(target, 16), lower), 16)
}

/** Four columns of C -= A B, one 4 x 4 tile at a time, held in registers. */
function subtractStrip(
  rows: i32,
  depth: i32,
  left: usize,
  right: usize,
  c: usize,
  stride: i32,
): void {
  const end = at(right, 4 * depth)
  let a = left
  for (let i = 0; i < rows; i += 4) {
    let upper0 = f64x2.splat(0)
    let lower0 = upper0
    let upper1 = upper0
    let lower1 = upper0
    let upper2 = upper0
    let lower2 = upper0
    let upper3 = upper0
    let lower3 = upper0
    let b = right
    do {
      const upper = v128.load(a)
      const lower = v128.load(a, 16)
      let factor = v128.load64_splat(b)
      upper0 = f64x2.add(upper0, f64x2.mul(upper, factor))
      lower0 = f64x2.add(lower0, f64x2.mul(lower, factor))
      factor = v128.load64_splat(b, 8)
      upper1 = f64x2.add(upper1, f64x2.mul(upper, factor))
      lower1 = f64x2.add(lower1, f64x2.mul(lower, factor))
      factor = v128.load64_splat(b, 16)
      upper2 = f64x2.add(upper2, f64x2.mul(upper, factor))
      lower2 = f64x2.add(lower2, f64x2.mul(lower, factor))
      factor = v128.load64_splat(b, 24)
      upper3 = f64x2.add(upper3, f64x2.mul(upper, factor))
      lower3 = f64x2.add(lower3, f64x2.mul(lower, factor))
      a += 32
      b += 32
    } while (b < end)
    subtractFour(at(c, i), upper0, lower0)
    subtractFour(at(c, i + stride), upper1, lower1)
    subtractFour(at(c, i + 2 * stride), upper2, lower2)
    subtractFour(at(c, i + 3 * stride), upper3, lower3)
  }
}
