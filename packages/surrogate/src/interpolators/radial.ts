import { InputError, type Interpolant, type Interpolator } from '@subspan/core'
import { type Backend, column, type Matrix, matrix, transpose } from '@subspan/linalg'
import { distancesTo } from './distance'

interface Expansion {
  readonly points: Matrix
  /** One column for each point, then any for 1 and each coordinate. */
  readonly weights: Matrix
}

type Kernel = (distance: number) => number

const FIRST_SHAPE = 100
const LARGEST_CONDITION = 1e12
const MOST_POINTS = 10_000

/** out = the kernel at each point, then [1, point] if there is room for it. */
function features(points: Matrix, kernel: Kernel, point: Float64Array, out: Float64Array): void {
  distancesTo(points, point, out)
  for (let j = 0; j < points.cols; j++) out[j] = kernel(out[j])
  if (out.length === points.cols) return
  out[points.cols] = 1
  out.set(point, points.cols + 1)
}

/** K, or [K L; L^T 0] where `size` exceeds the number of points. */
function system(points: Matrix, kernel: Kernel, size: number): Matrix {
  if (points.cols > MOST_POINTS) {
    throw new InputError(`Radial interpolation takes ${MOST_POINTS} points, not ${points.cols}.`, {
      fix: 'Use the "linear" interpolator.',
    })
  }
  const result = matrix(size, size)
  for (let j = 0; j < points.cols; j++) {
    features(points, kernel, column(points, j), column(result, j))
    for (let i = points.cols; i < size; i++) result.data[j + i * size] = result.data[i + j * size]
  }
  return result
}

function expand(linalg: Backend, points: Matrix, values: Matrix, equations: Matrix): Expansion {
  const padded = matrix(values.rows, equations.rows)
  padded.data.set(values.data)
  const solution = linalg.solve(equations, transpose(padded))
  if (solution) return { points, weights: transpose(solution) }
  throw new InputError('The radial interpolation is singular on these points.', {
    fix: 'Use "polyharmonic" of order 1, 2 or 3.',
  })
}

function evaluator(linalg: Backend, { points, weights }: Expansion, kernel: Kernel): Interpolant {
  const operator = linalg.operator(weights)
  const row = new Float64Array(weights.cols)
  return (point, out) => {
    features(points, kernel, point, row)
    operator.apply(row, out)
  }
}

/** d^k for odd k, d^k ln d for even k, plus an affine term. */
export function polyharmonic(linalg: Backend, order: number): Interpolator<Expansion> {
  const kernel: Kernel =
    order % 2 === 1 ? (d) => d ** order : (d) => (d > 0 ? d ** order * Math.log(d) : 0)
  return {
    fit: (points, values) =>
      expand(linalg, points, values, system(points, kernel, points.cols + 1 + points.rows)),
    load: (fitted) => evaluator(linalg, fitted, kernel),
  }
}

function bell(shape: number): Kernel {
  return (d) => Math.exp(-((shape * d) ** 2))
}

/** Wide kernels are accurate and ill-conditioned: halves the shape until cond(K) passes 1e12. */
function widestShape(linalg: Backend, points: Matrix): number {
  for (let shape = FIRST_SHAPE; ; shape /= 2) {
    const { values } = linalg.symmetricEigen(system(points, bell(shape), points.cols))
    if (!(values[0] * LARGEST_CONDITION > values[values.length - 1])) return shape
  }
}

/** exp(-(shape d)^2) */
export function gaussian(
  linalg: Backend,
  given?: number,
): Interpolator<Expansion & { readonly shape: number }> {
  return {
    fit(points, values) {
      const shape = given ?? widestShape(linalg, points)
      return { ...expand(linalg, points, values, system(points, bell(shape), points.cols)), shape }
    },
    load: (fitted) => evaluator(linalg, fitted, bell(fitted.shape)),
  }
}
