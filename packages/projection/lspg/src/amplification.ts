import { forEachProjectedSnapshot } from '@subspan/basis'
import { type Chart, isExplicit, type ProjectionTraining, type Scheme } from '@subspan/core'
import { type Backend, matrix, pseudoInverse } from '@subspan/linalg'
import type { Equations } from './equations'
import { stageProblem } from './stage-problem'

const MOST_SNAPSHOTS = 40

/** The share of the new rate in the one-step scheme that is nearest to this one. */
function implicitness(scheme: Scheme | undefined): number {
  if (scheme?.kind === 'multistep' && scheme.alpha.length === 2)
    return scheme.beta[0] / scheme.alpha[0]
  return scheme && scheme.kind !== 'steady' && isExplicit(scheme) ? 0 : 1
}

/**
 * The singular values of C = W^+ A (dm/dq + dt (1 - beta) df/dq), which carries an error in q over
 * one step, at the snapshots of the first run. W = A (dm/dq - dt beta df/dq) is taken at the same state.
 *
 * Huang, Wentland, Duraisamy and Merkle, "Model reduction for multi-scale transport problems using
 * model-form preserving least-squares projections with variable transformation", eq. (D.13).
 */
export function amplificationChart(
  linalg: Backend,
  training: ProjectionTraining,
  equations: Equations,
): Chart {
  const { grid, integrator, runs } = training
  const { restricted, weight } = equations
  const { stage, jacobian } = stageProblem(equations)
  const beta = implicitness(integrator.scheme)
  const stride = Math.ceil(runs[0].times.length / MOST_SNAPSHOTS)
  const points: { time: number; largest: number; condition: number }[] = []
  let seen = 0
  forEachProjectedSnapshot(linalg, { ...training, runs: [runs[0]] }, restricted, (time, q) => {
    if (seen++ % stride !== 0) return
    restricted.decode(q)
    stage.time = time
    const [after, before] = [beta, beta - 1].map((share) => {
      const slope = matrix(weight.size, q.length)
      stage.rateWeight = share * grid.step
      jacobian(q, slope)
      return slope
    })
    if (![after, before].every(({ data }) => data.every(Number.isFinite))) return
    const { singularValues } = linalg.svd(linalg.multiply(pseudoInverse(linalg, after), before))
    const [largest] = singularValues
    points.push({ time, largest, condition: largest / singularValues[q.length - 1] })
  })
  const x = Float64Array.from(points, ({ time }) => time)
  const series = (label: string, key: 'largest' | 'condition'): Chart['series'][number] => ({
    label,
    style: 'line',
    x,
    y: Float64Array.from(points, (point) => point[key]),
  })
  return {
    title: 'Amplification over one step',
    caption:
      'How much one linearized step can magnify an error in the coordinates, and how unevenly. Values far above 1 warn of instability. A scheme of several steps or stages is judged as forward or backward Euler.',
    x: { label: 'Time' },
    y: { label: 'Factor', log: true },
    series: [series('largest singular value', 'largest'), series('condition number', 'condition')],
  }
}
