import basis, { discardedEnergies, operatorProjector } from '@subspan/basis'
import { BASIS, createRegistry, INTEGRATOR, MODEL, STABILIZER, WEAK_FORM } from '@subspan/core'
import transport from '@subspan/fom-cdr'
import multistep from '@subspan/integrator-multistep'
import { column, distance, dot, norm, sparseApplyToBlock, transpose } from '@subspan/linalg'
import galerkin from '@subspan/projection-galerkin'
import tensorGalerkin from '@subspan/projection-tensor-galerkin'
import filter from '@subspan/stabilization-filtered-initial-condition'
import supg from '@subspan/stabilization-supg'
import vms from '@subspan/stabilization-vms'
import {
  createTrainer,
  decodeRom,
  encodeRom,
  loadRom,
  resolveCase,
  simulateCase,
} from '@subspan/study'
import { describe, expect, it } from 'vitest'

const registry = createRegistry([
  basis,
  transport,
  multistep,
  galerkin,
  tensorGalerkin,
  filter,
  supg,
  vms,
])
const { linalg } = registry.services
const MODES = 8

function resolve(rom = {}, model = {}) {
  return resolveCase(registry, {
    model: {
      use: 'convection-diffusion-reaction',
      mesh: { rectangle: { cells: [8, 8] } },
      parameters: { nu: 1e-3 },
      diffusion: 'nu',
      velocity: ['0.5 - y', 'x - 0.5'],
      initial: 'x < 0.4 and abs(y - 0.5) < 0.2 ? 1 : 0',
      ...model,
    },
    time: { use: 'backward-euler', step: 0.1, end: 3 },
    basis: { use: 'pod', modes: MODES, innerProduct: 'l2' },
    roms: { rom: { projection: 'tensor-galerkin', ...rom } },
  })
}

const { train: runs } = await simulateCase(registry, await resolve())

/** The states that a model predicts at another diffusion, after a trip through its file. */
async function predict(rom, model) {
  const { data } = await createTrainer(registry, await resolve(rom, model), runs).train('rom')
  const loaded = await loadRom(registry, decodeRom(encodeRom(data)))
  return loaded.states(loaded.predict({ nu: 2e-3 }))
}

const model = await registry.create(MODEL, (await resolve()).model)
const form = WEAK_FORM.require(model)

function squaredNorms(states, product) {
  const weighted = sparseApplyToBlock(product, states)
  return Array.from({ length: states.cols }, (_, j) => dot(column(states, j), column(weighted, j)))
}

const expectSame = (a, b) => expect(distance(a.data, b.data)).toBeLessThan(1e-9 * norm(b.data))
const trainBasis = async (innerProduct) =>
  (await registry.create(BASIS, { use: 'pod', modes: MODES, innerProduct })).train({ model, runs })

describe('supg', () => {
  const stabilized = { supg: { delta: 'h' }, source: 'sin(x + t)' }
  const plain = { source: 'sin(x + t)' }

  it('turns the Galerkin equations into those of the SUPG model', async () => {
    const expected = await predict({ projection: 'galerkin' }, stabilized)
    expectSame(await predict({ stabilization: ['supg'] }, plain), expected)
  })

  it('takes the terms of the full model out at a factor of zero', async () => {
    const expected = await predict({ projection: 'galerkin' }, plain)
    expectSame(await predict({ stabilization: [{ use: 'supg', factor: 0 }] }, stabilized), expected)
  })

  it('refuses to scale by discarded modes where there are none', async () => {
    const rom = { basis: { modes: 31 }, stabilization: [{ use: 'supg', scaling: 'pod' }] }
    await expect(predict(rom)).rejects.toThrow('none is left to set delta')
  })

  it('is refused by a projection without operators', async () => {
    await expect(resolve({ projection: 'galerkin', stabilization: ['supg'] })).rejects.toThrow(
      '"closure" hook',
    )
  })
})

describe('vms', () => {
  it.each(['l2', 'h1-0'])('damps the small scales of %s modes and no others', async (product) => {
    const { grid, integrator } = (await resolve()).roms.rom
    const training = {
      model,
      runs,
      grid,
      basis: await trainBasis(product),
      integrator: await registry.create(INTEGRATOR, integrator),
      report: () => undefined,
    }
    const stabilizer = await registry.create(STABILIZER, { use: 'vms', largeModes: 3, alpha: 1 })
    const [{ linear }] = stabilizer.closure({
      ...training,
      ...operatorProjector(linalg, training),
    }).terms
    const small = 1e-10 * norm(linear.data)
    expectSame(linear, transpose(linear))
    expect(norm(linear.data.subarray(0, 3 * MODES))).toBeLessThan(small)
    expect(linalg.eigenvalues(linear).real.filter((value) => value < -small)).toHaveLength(
      MODES - 3,
    )
  })

  it('never lets the L2 norm grow without a source', async () => {
    const norms = squaredNorms(await predict({ stabilization: ['vms'] }), form.valueProduct())
    expect(norms).toEqual(norms.toSorted((a, b) => b - a))
  })

  it('measures the tails of the POD eigenvalues', async () => {
    const trained = await trainBasis('h1-0')
    const eigenvalues = trained.spectra[0].singularValues.map(
      (value) => value ** 2 / runs[0].times.length,
    )
    for (const [k, tail] of discardedEnergies(
      linalg,
      trained,
      runs,
      form.gradientProduct(),
    ).entries())
      expect(tail / eigenvalues.subarray(k).reduce((sum, value) => sum + value)).toBeCloseTo(1, 8)
  })
})

it.each(['none', 'mean'])('the filter smooths the initial state, centred on %s', async (center) => {
  const roughness = async (stabilization) =>
    squaredNorms(await predict({ basis: { center }, stabilization }), form.gradientProduct())[0]
  expect(await roughness(['filtered-initial-condition'])).toBeLessThan(0.5 * (await roughness([])))
})
