import { InputError, type Interpolant, type Interpolator } from '@subspan/core'
import { addScaled, column, type Matrix } from '@subspan/linalg'

export interface Samples {
  readonly points: Matrix
  readonly values: Matrix
}

export type Outside = 'refuse' | 'nearest'

/** out_j = |point - points_j| */
export function distancesTo(
  { rows, cols, data }: Matrix,
  point: Float64Array,
  out: Float64Array,
): void {
  for (let j = 0; j < cols; j++) {
    let sum = 0
    for (let i = 0; i < rows; i++) sum += (point[i] - data[i + j * rows]) ** 2
    out[j] = Math.sqrt(sum)
  }
}

export function indexOfLeast(values: Float64Array): number {
  let least = 0
  for (let j = 1; j < values.length; j++) if (values[j] < values[least]) least = j
  return least
}

export const nearest: Interpolator<Samples> = {
  fit: (points, values) => ({ points, values }),
  load({ points, values }) {
    const distances = new Float64Array(points.cols)
    return (point, out) => {
      distancesTo(points, point, distances)
      out.set(column(values, indexOfLeast(distances)))
    }
  },
}

/** Weights d_i^-power, scaled to sum to one. */
export function inverseDistance(power: number): Interpolator<Samples> {
  return {
    fit: nearest.fit,
    load({ points, values }) {
      const weights = new Float64Array(points.cols)
      return (point, out) => {
        distancesTo(points, point, weights)
        const least = weights[indexOfLeast(weights)]
        let total = 0
        for (let j = 0; j < weights.length; j++) {
          weights[j] = weights[j] === least ? 1 : (least / weights[j]) ** power
          total += weights[j]
        }
        out.fill(0)
        for (let j = 0; j < weights.length; j++)
          addScaled(out, weights[j] / total, column(values, j))
      }
    },
  }
}

/** What a triangulation gives beyond the convex hull of its points. */
export function beyondHull(samples: Samples, outside: Outside): Interpolant {
  if (outside === 'nearest') return nearest.load(samples)
  return () => {
    throw new InputError('These parameters lie outside the convex hull of the training points.', {
      fix: 'Train with the interpolator option "outside: nearest", or with "polyharmonic".',
    })
  }
}
