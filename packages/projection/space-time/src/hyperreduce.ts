import type { Hyperreduction } from '@subspan/core'
import { type Backend, type Matrix, pseudoInverse, selectRows, transpose } from '@subspan/linalg'
import { approximated, spatialTests, stepEquations, withFit } from './equations'
import { onEntries, onLevels, overlap, type SpaceTimeBasis } from './factors'
import { samplesTime } from './hyper/contract'
import type { TrainedSpaceTime } from './system'
import { spaceTimeTarget, stepTarget, type Unsampled } from './targets'

type Sampled = Pick<TrainedSpaceTime, 'equations' | 'sample' | 'sampleRows'>

/** Trains a hyper-reduction, and turns its result into the equations and weight that are solved. */
export function hyperreduce(unsampled: Unsampled, hyperreduction: Hyperreduction): Sampled {
  const { services, training, plain } = unsampled
  const { linalg } = services
  const { model, basis: trial } = training
  const spatial = plain.method === 'galerkin' ? spatialTests(model, trial) : undefined
  if (!samplesTime(hyperreduction)) {
    const approximation = hyperreduction.train(stepTarget(unsampled))
    const sampled = stepEquations(model, trial, approximation.rows)
    const equations = approximated(linalg, sampled, approximation, spatial)
    return { sampleRows: approximation.rows, equations }
  }
  const { entries, basis } = hyperreduction.trainInSpaceTime(spaceTimeTarget(unsampled))
  const [rows, steps] = [entries.rows, entries.steps].map((list) =>
    Int32Array.from(new Set(list)).sort(),
  )
  const equations = stepEquations(model, trial, rows)
  const tests = spatial && { spatial, ...plain.factors }
  if (basis && entries.rows.length === rows.length * steps.length) {
    const onSample = { ...onLevels(basis, steps), spatial: selectRows(basis.spatial, rows) }
    // (Z P)^+ = ((Z P)^T Z P)^+ (Z P)^T
    const inverse = pseudoInverse(linalg, overlap(linalg, onSample, onSample))
    return {
      sampleRows: rows,
      equations: withFit(linalg, equations, transpose(onSample.spatial)),
      sample: {
        steps,
        tests: onLevels(basis, steps),
        weight: measured(linalg, basis, inverse, tests),
      },
    }
  }
  const positions = entries.rows.map(
    (row, i) => rows.indexOf(row) + rows.length * steps.indexOf(entries.steps[i]),
  )
  const weight = basis
    ? measured(linalg, basis, pseudoInverse(linalg, onEntries(basis, entries)), tests)
    : tests && transpose(onEntries(tests, entries))
  return {
    sampleRows: rows,
    equations,
    sample: { steps, entries: positions, ...(weight && { weight }) },
  }
}

/** From coefficients c = fit v, a vector with the norm of P c, or its products with `tests`. */
function measured(
  linalg: Backend,
  basis: SpaceTimeBasis,
  fit: Matrix,
  tests?: SpaceTimeBasis,
): Matrix {
  if (tests) return linalg.multiply(overlap(linalg, tests, basis), fit)
  // With a mass matrix or differences in time, P is not orthonormal: |P c| = |L^T c|.
  const factor = linalg.cholesky(overlap(linalg, basis, basis))
  return factor ? linalg.multiply(factor, fit, { transposeA: true }) : fit
}
