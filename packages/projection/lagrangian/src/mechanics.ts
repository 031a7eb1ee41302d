import {
  type MechanicsSampling,
  type Model,
  type ParameterValues,
  SECOND_ORDER,
  SECOND_ORDER_SAMPLING,
} from '@subspan/core'
import { type Backend, type Matrix, matrix } from '@subspan/linalg'
import { fitMatrix, type MatrixGappy } from './matrix-gappy'
import { projected, submatrixReader } from './matrix-snapshots'
import { SparsifiedPotential } from './potential'
import { placesIn } from './space'
import { congruence } from './sparsification'
import { fullMatrix, type ReducedMechanics, store } from './system'
import type { TrainedLagrangian } from './train'

/** M~ q'' + (a M~ + b U^T K0 U) q' + U^T grad Pi(U q) = Y f; Table 4.1. */
export function lagrangianMechanics(
  linalg: Backend,
  model: Model,
  trained: TrainedLagrangian,
): ReducedMechanics {
  const { size, sampleRows } = trained
  const sampling = SECOND_ORDER_SAMPLING.require(model)
  const rayleigh = sampling.rayleigh()
  const leading = sampleRows.slice(0, size)
  const potential = new SparsifiedPotential(linalg, sampling.patch(leading), leading)
  const matricesAt = reducedMatrices(linalg, model, trained)
  const load = gappyForce(sampling, trained.force)
  const mass = fullMatrix(size)
  const damping = rayleigh && fullMatrix(size)
  return {
    size,
    setParameters(values) {
      const matrices = matricesAt(values)
      store(matrices.mass, mass)
      potential.match(values, matrices.stiffness)
      load.setParameters(values)
      if (!rayleigh || !damping) return
      store(matrices.stiffness, damping)
      for (let k = 0; k < mass.values.length; k++)
        damping.values[k] = rayleigh.mass * mass.values[k] + rayleigh.stiffness * damping.values[k]
    },
    mass: () => mass,
    damping: () => damping,
    potential: (coordinates) => potential.potential(coordinates),
    gradient: (coordinates, out) => potential.gradient(coordinates, out),
    tangent: (coordinates) => potential.tangent(coordinates),
    force: load.force,
  }
}

/** The approximations of V^T M V and V^T K0 V. A fit that fails is NaN, and so ends the run. */
function reducedMatrices(
  linalg: Backend,
  model: Model,
  { size, sampleRows, mass, stiffness }: TrainedLagrangian,
): (values: ParameterValues) => { mass: Matrix; stiffness: Matrix } {
  const patch = SECOND_ORDER_SAMPLING.require(model).patch(sampleRows)
  const places = placesIn(patch.stencil, sampleRows)
  const rest = new Float64Array(patch.size)
  const readMass = submatrixReader(patch.mass(), places)
  const readStiffness = submatrixReader(patch.tangent(rest), places)
  const fit = (gappy: MatrixGappy, sample: Matrix): Matrix =>
    fitMatrix(linalg, gappy, sample) ??
    matrix(size, size, new Float64Array(size * size).fill(Number.NaN))

  function exactStiffness(values: ParameterValues, modes: Matrix): Matrix {
    model.setParameters(values)
    const whole = SECOND_ORDER.require(model).tangent(new Float64Array(modes.rows))
    return projected(linalg, whole, modes)
  }

  return (values) => {
    patch.setParameters(values)
    const sample = readMass(patch.mass())
    return {
      mass: 'gappy' in mass ? fit(mass.gappy, sample) : congruence(linalg, sample, mass.factor),
      stiffness:
        'gappy' in stiffness
          ? fit(stiffness.gappy, readStiffness(patch.tangent(rest)))
          : exactStiffness(values, stiffness.modes),
    }
  }
}

function gappyForce(
  sampling: MechanicsSampling,
  trained: TrainedLagrangian['force'],
): Pick<ReducedMechanics, 'force' | 'setParameters'> {
  if (!trained) return { setParameters: () => undefined, force: (_time, out) => out.fill(0) }
  const { rows, test } = trained
  const patch = sampling.patch(rows)
  const places = placesIn(patch.stencil, rows)
  const load = new Float64Array(patch.size)
  return {
    setParameters: (values) => patch.setParameters(values),
    force(time, out) {
      patch.force(time, load)
      for (let j = 0; j < test.cols; j++) {
        let sum = 0
        for (let i = 0; i < test.rows; i++) sum += test.data[i + j * test.rows] * load[places[i]]
        out[j] = sum
      }
    },
  }
}
