import {
  COERCIVITY,
  type CorrectedOutput,
  type Estimator,
  type EstimatorTraining,
  type Interval,
  OUTPUTS,
  POLYNOMIAL,
  type Provider,
  type Services,
} from '@subspan/core'
import { type Backend, distance, dot, type Matrix, norm, type SparseMatrix } from '@subspan/linalg'
import * as z from 'zod'
import { gradientOf } from '../outputs'
import { toleranceDoubts, toleranceOption } from '../tolerance'
import {
  type AffineParts,
  type AffineResidual,
  affineParts,
  checkAffine,
  loadAffineResidual,
} from './affine-residual'
import { largestEigenvalue } from './operator-norm'
import { relativeBounds } from './relative'

const options = z.strictObject({ tolerance: toleranceOption })

interface BoundedOutput {
  readonly name: string
  /** Whether its gradient is the load, which makes its error quadratic in the residual. */
  readonly compliant: boolean
  readonly dualNorm: number
}

interface Trained extends AffineResidual {
  /** Bounds on the eigenvalues of X. */
  readonly spectrum: Interval
  /** The length of the state is that of this times z. */
  readonly stateFactor: Matrix
  /** x . r = z^T work c, which Galerkin projection makes zero. */
  readonly work: Matrix
  readonly outputs: readonly BoundedOutput[]
}

/** The power method approaches the least eigenvalue of X from above; this keeps clear of it. */
const EIGENVALUE_MARGIN = 0.99

export const reducedBasisBound: Provider<Estimator<Trained>, typeof options> = {
  id: 'reduced-basis-bound',
  summary:
    'Rigorous bounds on the state and the linear outputs of an affine coercive problem, with no full-size work online.',
  citation:
    'Rozza, Huynh and Patera, "Reduced basis approximation and a posteriori error estimation for affinely parametrized elliptic coercive partial differential equations", Arch. Comput. Methods Eng. 15, 2008.',
  options,
  needs: [POLYNOMIAL, COERCIVITY],
  create: ({ tolerance }, services) => ({
    check: checkAffine,
    train: (training) => train(services, training),
    load(trained, { model }) {
      const { linalg } = services
      const { spectrum, outputs } = trained
      const residual = loadAffineResidual(linalg, trained, model)
      const coercivity = COERCIVITY.require(model)
      const [state, work] = [trained.stateFactor, trained.work].map((a) => product(linalg, a))
      return (solution) => {
        const { lower, upper } = coercivity.constants(solution.parameters)
        if (!(lower > 0)) {
          const doubts = [
            'The problem is not coercive at these parameters, so nothing bounds the error.',
          ]
          return { kind: 'bound', relative: Infinity, interval: [0, Infinity], doubts }
        }
        const { coordinates, weights, dualNorm } = residual(solution)
        const energy = [dualNorm / Math.sqrt(upper), dualNorm / Math.sqrt(lower)] as const
        const interval = relativeBounds(
          [dualNorm / upper / Math.sqrt(spectrum[1]), dualNorm / lower / Math.sqrt(spectrum[0])],
          norm(state(coordinates)),
        )
        const shift = dot(coordinates, work(weights))
        const corrections = outputs.map((output) => {
          const reach = (output.dualNorm * dualNorm) / lower
          const error: Interval = output.compliant
            ? [shift + energy[0] ** 2, shift + energy[1] ** 2]
            : [-reach, reach]
          return [output.name, midpoint(solution.outputs[output.name][0], error)]
        })
        return {
          kind: 'bound',
          relative: interval[1],
          interval,
          energy,
          outputs: Object.fromEntries(corrections),
          doubts: toleranceDoubts(interval[1], tolerance),
        }
      }
    },
  }),
}

function product(linalg: Backend, a: Matrix): (x: Float64Array) => Float64Array {
  const operator = linalg.operator(a)
  const out = new Float64Array(a.rows)
  return (x) => {
    operator.apply(x, out)
    return out
  }
}

/** The mean of a uniform law between the bounds: the baseline of Drohmann and Carlberg. */
function midpoint(value: number, [low, high]: Interval): CorrectedOutput {
  return { corrected: value + (low + high) / 2, interval: [value + low, value + high] }
}

/** Gershgorin's bound on the eigenvalues. */
function largestRowSum({ rows, rowStart, values }: SparseMatrix): number {
  let largest = 0
  for (let i = 0; i < rows; i++) {
    const row = values.subarray(rowStart[i], rowStart[i + 1])
    largest = Math.max(
      largest,
      row.reduce((sum, value) => sum + Math.abs(value), 0),
    )
  }
  return largest
}

function boundedOutputs(
  { model, runs }: EstimatorTraining,
  { riesz }: AffineParts,
): BoundedOutput[] {
  const loads = POLYNOMIAL.require(model)
    .terms(runs[0].parameters)
    .filter(({ constant }) => constant)
  const load = loads.length === 1 && !loads[0].factors?.length ? loads[0].constant : undefined
  return (OUTPUTS.of(model)?.() ?? []).flatMap((output) => {
    if (!('weights' in output)) return []
    const gradient = gradientOf(output, model.size)
    const representative = gradient.slice()
    riesz.solve(representative)
    return {
      name: output.name,
      compliant: load !== undefined && distance(gradient, load) === 0,
      dualNorm: Math.sqrt(dot(gradient, representative)),
    }
  })
}

function train({ linalg, random }: Services, training: EstimatorTraining): Trained {
  const { model } = training
  const parts = affineParts(linalg, training)
  const { factors, normFactor, trial, components, riesz } = parts
  const inverseNorm = largestEigenvalue(model.size, random(0), (x) => riesz.solve(x))
  return {
    factors,
    normFactor,
    spectrum: [EIGENVALUE_MARGIN / inverseNorm, largestRowSum(COERCIVITY.require(model).product())],
    stateFactor: linalg.qr(trial).r,
    work: linalg.multiply(trial, components, { transposeA: true }),
    outputs: boundedOutputs(training, parts),
  }
}
