// Level-1 kernels. Every pointer is a byte offset of float64 data; matrices are column-major.

export function at(base: usize, index: i32): usize {
  return base + ((index as usize) << 3)
}

export function dot(count: i32, x: usize, y: usize): f64 {
  let first = f64x2.splat(0)
  let second = f64x2.splat(0)
  let i = 0
  for (; i + 4 <= count; i += 4) {
    const px = at(x, i)
    const py = at(y, i)
    first = f64x2.add(first, f64x2.mul(v128.load(px), v128.load(py)))
    second = f64x2.add(second, f64x2.mul(v128.load(px, 16), v128.load(py, 16)))
  }
  first = f64x2.add(first, second)
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1)
  for (; i < count; i++) sum += load<f64>(at(x, i)) * load<f64>(at(y, i))
  return sum
}

/** y += factor x */
export function axpy(count: i32, factor: f64, x: usize, y: usize): void {
  const factors = f64x2.splat(factor)
  let i = 0
  for (; i + 2 <= count; i += 2) {
    const py = at(y, i)
    v128.store(py, f64x2.add(v128.load(py), f64x2.mul(factors, v128.load(at(x, i)))))
  }
  if (i < count) store<f64>(at(y, i), load<f64>(at(y, i)) + factor * load<f64>(at(x, i)))
}

export function scale(count: i32, factor: f64, x: usize): void {
  for (let i = 0; i < count; i++) store<f64>(at(x, i), factor * load<f64>(at(x, i)))
}

export function swap(count: i32, x: usize, y: usize, stride: i32): void {
  for (let i = 0; i < count; i++) {
    const kept = load<f64>(at(x, i * stride))
    store<f64>(at(x, i * stride), load<f64>(at(y, i * stride)))
    store<f64>(at(y, i * stride), kept)
  }
}

export function indexOfLargest(count: i32, x: usize): i32 {
  let best = 0
  for (let i = 1; i < count; i++) {
    if (abs(load<f64>(at(x, i))) > abs(load<f64>(at(x, best)))) best = i
  }
  return best
}
