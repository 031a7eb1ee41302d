import { InputError, type Interpolator } from '@subspan/core'
import { addScaled, type Backend, columnRange, type Matrix, transpose } from '@subspan/linalg'
import { adaptKernel, type Rate, rater, refineKernel, roughKernel } from './fit-kernel'
import { covarianceMatrix, covariances, type Kernel } from './kernel'
import { centred, onesAndRoot, removeFirstColumn, withOnes } from './likelihood'
import { selectColumns, thin } from './thin'

/** point -> mean + weights k(points, point) */
interface Posterior {
  readonly kernel: Kernel
  readonly points: Matrix
  readonly mean: Float64Array
  /** One column for each point. */
  readonly weights: Matrix
}

/** The most points on which the kernel is searched for, on which it is then adapted, and in all. */
const MOST_POINTS = { searched: 64, adapted: 500, all: 5000 }

function likeliestKernel(linalg: Backend, points: Matrix, values: Matrix): Kernel {
  const raterOn = (most: number): Rate => {
    const some = thin(points, most)
    const sides = onesAndRoot(linalg, selectColumns(values, some))
    return rater(linalg, selectColumns(points, some), sides)
  }
  const rate = raterOn(MOST_POINTS.searched)
  const { kernel } = refineKernel(rate, roughKernel(rate, points.rows))
  if (points.cols <= MOST_POINTS.searched) return kernel
  return adaptKernel(raterOn(MOST_POINTS.adapted), kernel).kernel
}

/**
 * Ordinary kriging: the mean is m = Y K^-1 1 / (1^T K^-1 1), and the weights are (Y - m 1^T) K^-1.
 * Rasmussen and Williams, "Gaussian Processes for Machine Learning", eq. (2.42).
 */
function condition(linalg: Backend, kernel: Kernel, points: Matrix, values: Matrix): Posterior {
  const factor = linalg.cholesky(covarianceMatrix(kernel, points))
  if (!factor) {
    // The points that the search did not see have made the matrix singular to rounding.
    const nugget = Math.max(10 * kernel.nugget, 1e-12)
    return condition(linalg, { ...kernel, nugget }, points, values)
  }
  const { mean, deviations } = centred(values)
  const whitened = linalg.solveTriangular(factor, withOnes(deviations), { triangle: 'lower' })
  for (let k = 0; k < mean.length; k++) mean[k] += removeFirstColumn(whitened, k + 1)
  const weights = linalg.solveTriangular(factor, columnRange(whitened, 1, whitened.cols), {
    triangle: 'lower',
    transpose: true,
  })
  return { kernel, points, mean, weights: transpose(weights) }
}

/** The posterior mean of a Gaussian process, with one kernel for all the outputs. */
export function gaussianProcess(linalg: Backend): Interpolator<Posterior> {
  return {
    fit(points, values) {
      if (points.cols > MOST_POINTS.all) {
        throw new InputError(
          `A Gaussian process takes ${MOST_POINTS.all} points, not ${points.cols}.`,
          { fix: 'Use the "linear" interpolator.' },
        )
      }
      return condition(linalg, likeliestKernel(linalg, points, values), points, values)
    },
    load({ kernel, points, mean, weights }) {
      const operator = linalg.operator(weights)
      const row = new Float64Array(points.cols)
      return (point, out) => {
        covariances(kernel, points, point, row)
        operator.apply(row, out)
        addScaled(out, 1, mean)
      }
    },
  }
}
