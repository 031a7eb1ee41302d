// Level-1 kernels. Every pointer is a byte offset of float64 data; matrices are column-major.

export function at(base: usize, index: i32): usize {
  return base + ((index as usize) << 3)
}

export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index))
}

export function put(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value)
}

/** sum + x y, in both lanes */
export function addProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y))
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

export function dot(count: i32, x: usize, y: usize): f64 {
  let first = f64x2.splat(0)
  let second = first
  let third = first
  let fourth = first
  for (; count >= 8; count -= 8) {
    first = addProduct(first, v128.load(x), v128.load(y))
    second = addProduct(second, v128.load(x, 16), v128.load(y, 16))
    third = addProduct(third, v128.load(x, 32), v128.load(y, 32))
    fourth = addProduct(fourth, v128.load(x, 48), v128.load(y, 48))
    x += 64
    y += 64
  }
  let sum = sumLanes(f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth)))
  for (let i = 0; i < count; i++) sum += get(x, i) * get(y, i)
  return sum
}

/** y += factor x */
export function axpy(count: i32, factor: f64, x: usize, y: usize): void {
  const factors = f64x2.splat(factor)
  for (; count >= 4; count -= 4) {
    v128.store(y, addProduct(v128.load(y), factors, v128.load(x)))
    v128.store(y, addProduct(v128.load(y, 16), factors, v128.load(x, 16)), 16)
    x += 32
    y += 32
  }
  for (let i = 0; i < count; i++) put(y, i, get(y, i) + factor * get(x, i))
}

export function scale(count: i32, factor: f64, x: usize): void {
  const factors = f64x2.splat(factor)
  for (; count >= 2; count -= 2) {
    v128.store(x, f64x2.mul(factors, v128.load(x)))
    x += 16
  }
  if (count > 0) store<f64>(x, factor * load<f64>(x))
}

export function clear(count: i32, x: usize): void {
  memory.fill(x, 0, at(0, count))
}

export function swap(count: i32, x: usize, y: usize, stride: i32): void {
  for (let i = 0; i < count; i++) {
    const kept = get(x, i * stride)
    put(x, i * stride, get(y, i * stride))
    put(y, i * stride, kept)
  }
}

export function indexOfLargest(count: i32, x: usize): i32 {
  let best = 0
  let largest = abs(load<f64>(x))
  for (let i = 1; i < count; i++) {
    const size = abs(get(x, i))
    if (size > largest) {
      largest = size
      best = i
    }
  }
  return best
}

/** The Euclidean norm, also where the squares overflow or underflow. */
export function norm(count: i32, x: usize): f64 {
  const squares = dot(count, x, x)
  if (squares > 1e-280 && squares < 1e280) return sqrt(squares)
  const factor = squares > 1 ? 1e-170 : 1e170
  let sum: f64 = 0
  for (let i = 0; i < count; i++) sum += factor * get(x, i) * (factor * get(x, i))
  return sqrt(sum) / factor
}
