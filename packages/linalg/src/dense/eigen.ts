// Eigenpairs from the real Schur form (Golub and Van Loan, "Matrix Computations", 4th ed., 7.5.7, 7.6.4).
import type { Eigen, Eigenvalues } from '../backend'
import { column, copyMatrix, type Matrix, matrix, scaleRows } from '../matrix'
import { norm, scale } from '../vector'
import type { Primitives } from './assemble'
import { magnitude, squareSize } from './operands'

type Complex = readonly [real: number, imaginary: number]

interface Balanced {
  /** D^-1 A D / size */
  readonly balanced: Matrix
  readonly diagonal: Float64Array
  readonly size: number
}

/** Evens out the norms of rows and columns by an exact diagonal similarity. */
export function balance(a: Matrix): Balanced {
  const n = squareSize(a)
  const size = magnitude(a.data)
  const balanced = copyMatrix(a)
  const { data } = balanced
  scale(data, 1 / size)
  const diagonal = new Float64Array(n).fill(1)
  for (let changed = true; changed; ) {
    changed = false
    for (let k = 0; k < n; k++) {
      let across = 0
      for (let j = 0; j < n; j++) across += data[k + j * n] ** 2
      const [rowNorm, columnNorm] = [Math.sqrt(across), norm(column(balanced, k))]
      const factor = 2 ** Math.round(Math.log2(rowNorm / columnNorm) / 2)
      if (!(columnNorm * factor + rowNorm / factor < 0.95 * (columnNorm + rowNorm))) continue
      scale(column(balanced, k), factor)
      for (let j = 0; j < n; j++) data[k + j * n] /= factor
      diagonal[k] *= factor
      changed = true
    }
  }
  return { balanced, diagonal, size }
}

function valuesOf({ rows: n, data: t }: Matrix, size: number): Eigenvalues {
  const real = Float64Array.from({ length: n }, (_, k) => size * t[k + k * n])
  const imaginary = new Float64Array(n)
  for (let k = 0; k + 1 < n; k++) {
    const below = t[k + 1 + k * n]
    if (below === 0) continue
    imaginary[k] = size * Math.sqrt(Math.abs(below)) * Math.sqrt(Math.abs(t[k + (k + 1) * n]))
    imaginary[k + 1] = -imaginary[k]
  }
  return { real, imaginary }
}

export function eigenvalues(primitives: Primitives, a: Matrix): Eigenvalues {
  const { balanced, size } = balance(a)
  return valuesOf(primitives.schur(balanced, false).t, size)
}

const times = (x: Complex, y: Complex): Complex => [
  x[0] * y[0] - x[1] * y[1],
  x[0] * y[1] + x[1] * y[0],
]
const minus = (x: Complex, y: Complex): Complex => [x[0] - y[0], x[1] - y[1]]
const modulus = (x: Complex): number => Math.abs(x[0]) + Math.abs(x[1])

/** x / y, with a vanishing y, which a repeated eigenvalue gives, raised to `floor`. */
function over(x: Complex, y: Complex, floor: number): Complex {
  if (modulus(y) < floor) return [x[0] / floor, x[1] / floor]
  const squared = y[0] * y[0] + y[1] * y[1]
  return times(x, [y[0] / squared, -y[1] / squared])
}

/** The eigenvector of T for the diagonal block that starts at `first`, into zeroed vectors. */
function backSubstitute(
  t: Matrix,
  first: number,
  value: Complex,
  real: Float64Array,
  imaginary: Float64Array,
): void {
  const { rows: n, data } = t
  const floor = Math.max(Number.EPSILON * modulus(value), 1e-100)
  const shifted = (i: number, j: number): Complex =>
    i === j ? minus([data[i + j * n], 0], value) : [data[i + j * n], 0]
  /** Sets entry k, and moves its column to the right-hand side, which is the entries above `top`. */
  const settle = (k: number, top: number, [x, y]: Complex): void => {
    real[k] = x
    imaginary[k] = y
    for (let i = 0; i < top; i++) {
      real[i] -= x * data[i + k * n]
      imaginary[i] -= y * data[i + k * n]
    }
  }
  settle(first, first, [1, 0])
  if (value[1] !== 0) settle(first + 1, first, [0, value[1] / data[first + (first + 1) * n]])
  for (let k = first - 1; k >= 0; k--) {
    if (k === 0 || data[k + (k - 1) * n] === 0) {
      settle(k, k, over([real[k], imaginary[k]], shifted(k, k), floor))
    } else {
      k--
      const [p, q] = modulus(shifted(k, k)) >= modulus(shifted(k + 1, k)) ? [k, k + 1] : [k + 1, k]
      const pivotSide: Complex = [real[p], imaginary[p]]
      const multiplier = over(shifted(q, k), shifted(p, k), floor)
      const reduced = minus(shifted(q, k + 1), times(multiplier, shifted(p, k + 1)))
      const second = over(
        minus([real[q], imaginary[q]], times(multiplier, pivotSide)),
        reduced,
        floor,
      )
      settle(k + 1, k, second)
      settle(k, k, over(minus(pivotSide, times(shifted(p, k + 1), second)), shifted(p, k), floor))
    }
    const growth = modulus([real[k], imaginary[k]]) + modulus([real[k + 1], imaginary[k + 1]])
    if (growth > 1e20) for (const part of [real, imaginary]) scale(part, 1 / growth)
  }
}

export function eigen(primitives: Primitives, a: Matrix): Eigen {
  const { balanced, diagonal, size } = balance(a)
  const { q, t } = primitives.schur(balanced, true)
  const n = t.rows
  const values = valuesOf(t, 1)
  const parts = [matrix(n, n), matrix(n, n)]
  for (let k = 0; k < n; k++) {
    const [real, imaginary] = parts.map((part) => column(part, k))
    if (values.imaginary[k] >= 0) {
      backSubstitute(t, k, [values.real[k], values.imaginary[k]], real, imaginary)
    } else {
      real.set(column(parts[0], k - 1))
      imaginary.set(column(parts[1], k - 1).map((entry) => -entry))
    }
  }
  const [real, imaginary] = parts.map((part) => scaleRows(primitives.multiply(q, part), diagonal))
  for (let k = 0; k < n; k++) {
    const length = Math.hypot(norm(column(real, k)), norm(column(imaginary, k)))
    for (const part of [real, imaginary]) scale(column(part, k), 1 / length)
  }
  return { ...valuesOf(t, size), vectors: { real, imaginary } }
}
