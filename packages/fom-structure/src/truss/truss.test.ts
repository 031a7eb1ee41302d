import { createRegistry, MODEL, SECOND_ORDER, SECOND_ORDER_SAMPLING } from '@subspan/core'
import { distance, dot, gather, norm, sparseApply } from '@subspan/linalg'
import { describe, expect, it } from 'vitest'
import plugin from '../index'

const registry = createRegistry([plugin])
const random = registry.services.random(3)
const noise = (length) => Float64Array.from({ length }, () => random.normal())
const create = (options) => registry.create(MODEL, { use: 'truss', damping: 0.1, ...options })

function evaluate(mechanics, q) {
  const results = Array.from({ length: 5 }, () => new Float64Array(q.length))
  mechanics.gradient(q, results[0])
  sparseApply(mechanics.tangent(q), q, results[1])
  sparseApply(mechanics.mass(), q, results[2])
  sparseApply(mechanics.damping(), q, results[3])
  mechanics.force(7, results[4])
  return results
}

describe('truss', () => {
  it('has the gradient of its potential, and the tangent of that', async () => {
    const mechanics = SECOND_ORDER.require(await create({ bays: 4 }))
    const q = noise(48)
    const step = 1e-5
    const [ahead, behind] = [1 + step, 1 - step].map((factor) => q.map((value) => factor * value))
    const [gradient, product] = evaluate(mechanics, q)
    const slope = (mechanics.potential(ahead) - mechanics.potential(behind)) / (2 * step)
    expect(slope / dot(gradient, q)).toBeCloseTo(1, 8)
    const [high, low] = [ahead, behind].map((at) => evaluate(mechanics, at)[0])
    const difference = high.map((value, i) => (value - low[i]) / (2 * step))
    expect(distance(difference, product)).toBeLessThan(1e-8 * norm(product))
  })

  it('damps by the ratio at the frequencies of an independent calculation', async () => {
    const { mass, stiffness } = SECOND_ORDER_SAMPLING.require(await create({})).rayleigh()
    for (const w of [0.87091, 1.35273]) expect((mass / w + stiffness * w) / 2).toBeCloseTo(0.1, 5)
  })

  it('has patches that agree with the whole on their rows', async () => {
    const model = await create({ bays: 6 })
    const values = { ...model.parameters, length: 180, height: 7, forceTipY: 1, forceMidZ: 2 }
    const rows = Int32Array.of(70, 1, 26, 40)
    const patch = SECOND_ORDER_SAMPLING.require(model).patch(rows)
    model.setParameters(values)
    patch.setParameters(values)
    const q = noise(72)
    const local = evaluate(patch, gather(q, patch.stencil))
    const places = rows.map((row) => patch.stencil.indexOf(row))
    for (const [i, whole] of evaluate(SECOND_ORDER.require(model), q).entries()) {
      const expected = gather(whole, rows)
      expect(distance(gather(local[i], places), expected)).toBeLessThan(1e-12 * norm(expected))
    }
  })

  it('has patches that do not grow with the truss', async () => {
    const patchSize = async (bays) =>
      SECOND_ORDER_SAMPLING.require(await create({ bays })).patch(Int32Array.of(30, 100)).size
    expect(await patchSize(100_000)).toBe(await patchSize(12))
  })

  it('refuses a collapsed section', async () => {
    const model = await create({})
    expect(() => model.setParameters({ ...model.parameters, width: 0 })).toThrow('no width')
  })
})
