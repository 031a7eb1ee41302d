import basis from '@subspan/basis'
import { createRegistry, INTEGRATOR, MODEL, march, SECOND_ORDER } from '@subspan/core'
import structures from '@subspan/fom-structure'
import hyperreduction from '@subspan/hyperreduction'
import newmark from '@subspan/integrator-newmark'
import {
  column,
  distance,
  dot,
  fromRows,
  identity,
  matrix,
  norm,
  sparseApply,
  sparseFromDense,
  sparseToDense,
  transpose,
} from '@subspan/linalg'
import { createTrainer, resolveCase, simulateCase } from '@subspan/study'
import { describe, expect, it } from 'vitest'
import plugin from './index'
import { fitMatrix, matrixBasis, trainMatrixGappy } from './matrix-gappy'
import { projected } from './matrix-snapshots'
import { lagrangianMechanics } from './mechanics'
import { displacementSpace } from './space'
import { steppingSystem } from './system'
import { testedMechanics } from './tested'

const registry = createRegistry([plugin, basis, structures, newmark, hyperreduction])
const { linalg } = registry.services
const ranges = { length: [175, 225], area: [0.002, 0.003], width: [5, 15], height: [5, 15] }
const unseen = { length: 212, area: 0.0021, width: 8, height: 12 }
const caseWith = (projection) => ({
  model: { use: 'truss', bays: 10 },
  time: { use: 'implicit-midpoint', step: 0.25, end: 10 },
  parameters: { train: { latinHypercube: { count: 6, ranges } } },
  basis: { modes: 8, normalize: true },
  roms: { rom: { projection } },
})
const study = await resolveCase(registry, caseWith('lagrangian'))
const runs = (await simulateCase(registry, { ...study, test: [] })).train
const relative = (a, b) => distance(a, b) / norm(b)

async function reduce(projection, mechanicsOf = lagrangianMechanics) {
  const resolved = await resolveCase(registry, caseWith(projection))
  const [window] = (await createTrainer(registry, resolved, runs).train('rom')).data.windows
  const model = await registry.create(MODEL, study.model)
  const reduced = mechanicsOf(linalg, model, window.projection)
  const values = { ...model.parameters, ...unseen }
  reduced.setParameters(values)
  model.setParameters(values)
  const { modes } = displacementSpace(linalg, window.basis)
  return { reduced, model, values, modes, full: SECOND_ORDER.require(model) }
}

describe('lagrangian', () => {
  it.each([
    ['gappy', 1e-10],
    ['rbs', 0.03],
  ])('finds the reduced mass at a new point by %s', async (mass, tolerance) => {
    const { reduced, full, modes } = await reduce({ use: 'lagrangian', mass, extraSnapshots: 0 })
    const exact = projected(linalg, full.mass(), modes)
    expect(relative(reduced.mass().values, exact.data)).toBeLessThan(tolerance)
  })

  it.each([
    ['exact', 1e-12],
    ['gappy', 1e-9],
  ])('has the reduced stiffness at rest, if that is %s', async (stiffness, tolerance) => {
    const { reduced, full, modes } = await reduce({ use: 'lagrangian', stiffness })
    const exact = projected(linalg, full.tangent(new Float64Array(full.size)), modes)
    expect(relative(reduced.tangent(new Float64Array(8)).values, exact.data)).toBeLessThan(
      tolerance,
    )
  })

  it('has the tangent of its gradient', async () => {
    const { reduced } = await reduce('lagrangian')
    const q = Float64Array.from({ length: 8 }, (_, i) => Math.cos(i))
    const [ahead, behind, product] = [0, 0, 0].map(() => new Float64Array(8))
    const shifted = (step) => q.map((value, i) => value + step * (i + 1))
    reduced.gradient(shifted(1e-5), ahead)
    reduced.gradient(shifted(-1e-5), behind)
    sparseApply(
      reduced.tangent(q),
      shifted(1).map((value, i) => value - q[i]),
      product,
    )
    const difference = ahead.map((value, i) => (value - behind[i]) / 2e-5)
    expect(relative(difference, product)).toBeLessThan(1e-6)
  })

  it('conserves its own energy with as few samples as modes', async () => {
    const { reduced, model, values, modes } = await reduce({ use: 'lagrangian', samples: 8 })
    const integrator = await registry.create(INTEGRATOR, 'implicit-midpoint')
    const system = steppingSystem(linalg, reduced, { model, integrator })
    system.setParameters(values)
    const state = new Float64Array(model.size)
    model.initialState(state)
    const initial = linalg.multiply(modes, matrix(120, 2, state), { transposeA: true }).data
    const grid = { start: 0, step: 0.05, steps: 500, saveEvery: 500, steady: false }
    const { states } = march(system.stepper, initial, grid)
    const [before, after] = [0, 1].map((j) => {
      const velocity = column(states, j).subarray(8)
      const momentum = new Float64Array(8)
      sparseApply(reduced.mass(), velocity, momentum)
      return dot(velocity, momentum) / 2 + reduced.potential(column(states, j))
    })
    expect(Math.abs(after / before - 1)).toBeLessThan(1e-5)
  })

  it.each([
    [7, 'at least 8'],
    [121, 'at most 120'],
  ])('refuses %i samples before training', async (samples, fix) => {
    await expect(resolveCase(registry, caseWith({ use: 'lagrangian', samples }))).rejects.toThrow(
      fix,
    )
  })
})

it('collocation breaks the symmetry of the stiffness', async () => {
  const { reduced } = await reduce('second-order-collocation', testedMechanics)
  const stiffness = sparseToDense(reduced.tangent(new Float64Array(8)))
  expect(relative(transpose(stiffness).data, stiffness.data)).toBeGreaterThan(0.1)
})

it('matrix gappy POD gives the nearest definite matrix to an indefinite sample', () => {
  const symmetric = (a, b, c) =>
    fromRows([
      [a, b],
      [b, c],
    ])
  const snapshots = [symmetric(2, 1, 2), symmetric(3, -1, 1), symmetric(1, 0.5, 4)].map(
    sparseFromDense,
  )
  const rows = Int32Array.of(0, 1)
  const gappy = trainMatrixGappy(
    linalg,
    snapshots,
    matrixBasis(linalg, snapshots),
    identity(2),
    rows,
  )
  // The eigenvalues are 3 and -1; the nearest matrix in the Frobenius norm lifts the second alone.
  const { values } = linalg.symmetricEigen(fitMatrix(linalg, gappy, symmetric(1, 2, 1)))
  expect(values[0]).toBeGreaterThanOrEqual(gappy.floor)
  expect(values[0]).toBeLessThan(3 * gappy.floor)
  expect(values[1]).toBeCloseTo(3, 8)
})
