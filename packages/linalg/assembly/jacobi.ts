import { at, dot } from './vector'

const MAX_SWEEPS = 60

function rotate(count: i32, cosine: f64, sine: f64, x: usize, y: usize): void {
  for (let i = 0; i < count; i++) {
    const first = load<f64>(at(x, i))
    const second = load<f64>(at(y, i))
    store<f64>(at(x, i), cosine * first - sine * second)
    store<f64>(at(y, i), sine * first + cosine * second)
  }
}

/** One-sided Jacobi: rotates the columns of square A until orthogonal, and those of V alike. */
export function orthogonalizeColumns(size: i32, a: usize, v: usize): void {
  const tolerance = sqrt(size as f64) * f64.EPSILON
  let rotated = true
  for (let sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const x = at(a, p * size)
        const y = at(a, q * size)
        const xx = dot(size, x, x)
        const yy = dot(size, y, y)
        const xy = dot(size, x, y)
        if (!(abs(xy) > tolerance * sqrt(xx) * sqrt(yy))) continue
        const zeta = (yy - xx) / (2 * xy)
        const tangent = copysign(1.0, zeta) / (abs(zeta) + sqrt(1 + zeta * zeta))
        const cosine = 1 / sqrt(1 + tangent * tangent)
        rotate(size, cosine, cosine * tangent, x, y)
        rotate(size, cosine, cosine * tangent, at(v, p * size), at(v, q * size))
        rotated = true
      }
    }
  }
}
