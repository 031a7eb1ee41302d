import { type Backend, column, dot, identity, type Matrix } from '@subspan/linalg'
import { correlationMatrix, type Kernel, MATERN } from './kriging'

/** Lengths are tried in these ratios, one sweep each, within these bounds. */
const STRIDES = [2, 2, Math.SQRT2]
const LENGTHS = { least: 1 / 32, most: 32 }
/** The entries of a run are far from independent, so the data count as this many replicates. */
const REPLICATES = 4

/**
 * Twice the negative logarithm of the restricted likelihood, with the mean and variance profiled
 * out, and of a weak prior: (n - 1) ln tr(P G) + ln det R + ln (1^T R^-1 1), where P is R^-1 less
 * its action on constants. Patterson and Thompson, Biometrika 58, 1971.
 */
function misfit(linalg: Backend, kernel: Kernel, sites: Matrix, gram: Matrix): number {
  const count = sites.cols
  const factor = linalg.cholesky(correlationMatrix(kernel, sites))
  if (!factor) return Number.POSITIVE_INFINITY
  const root = linalg.solveTriangular(factor, identity(count), { triangle: 'lower' })
  const inverse = linalg.multiply(root, root, { transposeA: true })
  const sums = new Float64Array(count).map((_, j) => column(inverse, j).reduce((a, b) => a + b))
  const total = sums.reduce((a, b) => a + b)
  let [trace, determinant] = [dot(inverse.data, gram.data), Math.log(total)]
  for (let j = 0; j < count; j++) {
    trace -= (sums[j] * dot(column(gram, j), sums)) / total
    determinant += 2 * Math.log(factor.data[j + j * count])
  }
  const prior = kernel.lengths.reduce((sum, length) => sum + Math.log(length) ** 2, 0)
  const value = REPLICATES * ((count - 1) * Math.log(trace) + determinant) + prior
  return Number.isFinite(value) ? value : Number.POSITIVE_INFINITY
}

interface Rated {
  readonly kernel: Kernel
  readonly value: number
}

/** Moves all the lengths together, then each alone, by this stride for as long as that helps. */
function descend(start: Rated, stride: number, rate: (kernel: Kernel) => Rated): Rated {
  const { lengths: first, smoothness } = start.kernel
  let best = start
  for (const axis of first.length > 1 ? [-1, ...first.keys()] : [0]) {
    for (const ratio of [stride, 1 / stride]) {
      for (;;) {
        const lengths = best.kernel.lengths.map((length, i) =>
          axis < 0 || i === axis ? length * ratio : length,
        )
        if (lengths.some((length) => length < LENGTHS.least || length > LENGTHS.most)) break
        const next = rate({ lengths, smoothness })
        if (!(next.value < best.value)) break
        best = next
      }
    }
  }
  return best
}

/** The likeliest kernel for runs whose inner products are `gram`, by coordinate descent. */
export function fitKernel(linalg: Backend, sites: Matrix, gram: Matrix): Kernel {
  const lengths = new Float64Array(sites.rows).fill(1)
  if (sites.cols < 3) return { lengths, smoothness: 1 }
  const rate = (kernel: Kernel): Rated => ({ kernel, value: misfit(linalg, kernel, sites, gram) })
  const fits = MATERN.map((_, smoothness) =>
    STRIDES.reduce((best, stride) => descend(best, stride, rate), rate({ lengths, smoothness })),
  )
  return fits.reduce((a, b) => (b.value < a.value ? b : a)).kernel
}
