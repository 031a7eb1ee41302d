import { ADMISSIBILITY, createRegistry, MODEL, POLYNOMIAL } from '@subspan/core'
import { addScaled, distance, norm } from '@subspan/linalg'
import { expect, it } from 'vitest'
import plugin from '../index'
import { clusteredNodes } from './domain'
import { specificVolumeModel } from './model'

const registry = createRegistry([plugin])
const REYNOLDS = 5

const flow = (x, y) => [
  1 + 0.2 * Math.sin(x + 2 * y),
  Math.cos(2 * x - y),
  0.5 * Math.sin(x * y + 1),
  2 + 0.3 * Math.cos(x + y),
]
const STEP = 1e-4
const byX = (f) => (x, y) => f(x + STEP, y).map((a, k) => (a - f(x - STEP, y)[k]) / (2 * STEP))
const byY = (f) => (x, y) => f(x, y + STEP).map((a, k) => (a - f(x, y - STEP)[k]) / (2 * STEP))

/** The fluxes of mass, momentum and total energy along one axis. */
const flux = (axis) => (x, y) => {
  const [z, u, v, p] = flow(x, y)
  const slopes = [byX(flow)(x, y), byY(flow)(x, y)]
  const divergence = slopes[0][1] + slopes[1][2]
  const stress = [0, 1].map(
    (k) =>
      (slopes[axis][1 + k] + slopes[k][1 + axis] - (k === axis ? (2 / 3) * divergence : 0)) /
        REYNOLDS -
      (k === axis ? p : 0),
  )
  const heat = ((1.4 / 0.4 / 0.72) * (slopes[axis][3] * z + p * slopes[axis][0])) / REYNOLDS
  const speed = [u, v][axis]
  const energy = p / 0.4 + (u * u + v * v) / (2 * z)
  const work = u * stress[0] + v * stress[1]
  return [
    speed / z,
    (speed * u) / z - stress[0],
    (speed * v) / z - stress[1],
    speed * energy - work - heat,
  ]
}

function conservationRate(x, y) {
  const [z, u, v] = flow(x, y)
  const across = byY(flux(1))(x, y)
  const [mass, mx, my, energy] = byX(flux(0))(x, y).map((along, k) => -along - across[k])
  const kinetic = u * mx + v * my - ((u * u + v * v) / 2) * mass
  return [-z * z * mass, z * (mx - u * mass), z * (my - v * mass), 0.4 * (energy - kinetic)]
}

function errorsOn(count) {
  const [x, y] = [clusteredNodes(count, [-1, 1], 0.2, 1), clusteredNodes(count, [-1, 1], 0, 0.7)]
  const domain = { x, y, isSolid: () => false, sponge: () => 0, stream: () => 1, probe: [0, 0] }
  const model = specificVolumeModel(domain, { mach: 0.5, reynolds: REYNOLDS })
  const state = new Float64Array(model.size).map(
    (_, k) => flow(x[k % count], y[Math.floor(k / count) % count])[Math.floor(k / count ** 2)],
  )
  const rate = new Float64Array(model.size)
  model.rate(0, state, rate)
  const [i, j] = [(count - 1) / 4, (3 * (count - 1)) / 4]
  return conservationRate(x[i], y[j]).map((exact, k) => rate[i + count * (j + k * count)] - exact)
}

it('converges to the conservation laws at second order in every field', () => {
  const [coarse, fine] = [errorsOn(41), errorsOn(81)]
  for (const k of coarse.keys()) expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(2, 0)
})

it.each(['airfoil', 'open-cavity'])('%s is the sum of its polynomial terms', async (use) => {
  const model = await registry.create(MODEL, { use, nodes: [24, 20] })
  const parameters = { mach: 0.3, reynolds: 50 }
  model.setParameters(parameters)
  const state = new Float64Array(model.size).map((_, k) => 2 + Math.sin(k * k))
  const [rate, part, sum] = [0, 1, 2].map(() => new Float64Array(model.size))
  model.rate(0, state, rate)
  const [inviscid, viscous] = POLYNOMIAL.require(model).terms(parameters)
  inviscid.linear(state, sum)
  addScaled(sum, 1, inviscid.constant)
  inviscid.bilinear(state, state, part)
  addScaled(sum, 1, part)
  viscous.bilinear(state, state, part)
  addScaled(sum, 1 / 50, part)
  expect(distance(sum, rate)).toBeLessThan(1e-13 * norm(rate))
  state[model.size - 1] = -1
  expect(ADMISSIBILITY.require(model).check(state)).toMatchObject({ field: 'p', index: 479 })
})
