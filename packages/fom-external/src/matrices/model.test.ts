import { createRegistry, JACOBIAN, LINEAR_SYSTEM, MODEL, POLYNOMIAL, SAMPLING } from '@subspan/core'
import { addScaled, fromRows, gather, sparseFromDense, sparseToDense } from '@subspan/linalg'
import { expect, it } from 'vitest'
import plugin from '../index'

const dense = (rows) => ({ file: 'given', content: fromRows(rows) })
const sparse = (rows) => ({ file: 'given', content: sparseFromDense(fromRows(rows)) })
const create = (options) => createRegistry([plugin]).create(MODEL, { use: 'matrices', ...options })
const zeros = (count) => Array(count).fill(0)

// Lorenz's equations, with u = 2 t added to the last.
const linear = {
  parameters: { rho: 28 },
  A: [
    {
      file: sparse([
        [-10, 10, 0],
        [0, -1, 0],
        [0, 0, -3],
      ]),
    },
    { file: sparse([zeros(3), [1, 0, 0], zeros(3)]), times: 'rho' },
  ],
  B: dense([[0], [0], [1]]),
  inputs: ['2*t'],
  C: sparse([[1, 0, 1]]),
}
const H = [zeros(9), [0, 0, -1, ...zeros(6)], [0, 1, ...zeros(7)]]
const Q = {
  file: 'given',
  content: { shape: [3, 3, 3], order: 'C', data: Float64Array.from(H.flat()) },
}
const state = Float64Array.of(1, 2, 3)
const rate = [10, 20 - 2 - 3, 2 - 9 + 1]

it.each([{ H: sparse(H) }, { Q }])("gives Lorenz's equations in every form", async (quadratic) => {
  const model = await create({ ...linear, ...quadratic })
  const out = new Float64Array(3)
  model.setParameters({ rho: 20 })
  model.rate(0.5, state, out)
  expect([...out]).toEqual(rate)
  expect(sparseToDense(JACOBIAN.require(model).at(0.5, state))).toEqual(
    fromRows([
      [-10, 10, 0],
      [17, -1, -1],
      [2, 1, -3],
    ]),
  )
  expect(LINEAR_SYSTEM.of(model)).toBeUndefined()

  for (const row of [0, 1, 2]) {
    const sample = SAMPLING.require(model).sample(Int32Array.of(row))
    sample.setParameters({ rho: 20 })
    sample.rate(0.5, gather(state, sample.stencil), out.subarray(0, 1))
    expect(out[0]).toBe(rate[row])
  }

  const { coefficients, terms } = POLYNOMIAL.require(model)
  const sum = new Float64Array(3)
  for (const term of terms({})) {
    term.linear?.(state, out)
    term.bilinear?.(state, state, out)
    const factor = coefficients[term.factors[0]]?.value({ rho: 20 }, 0.5) ?? 1
    addScaled(sum, factor, term.constant ?? out)
  }
  expect([...sum]).toEqual(rate)
})

it('gives a linear system at the parameters that are set', async () => {
  const model = await create(linear)
  model.setParameters({ rho: 5 })
  const system = LINEAR_SYSTEM.require(model)
  const { a, b, c } = system.matrices()
  expect(sparseToDense(a)).toEqual(
    fromRows([
      [-10, 10, 0],
      [5, -1, 0],
      [0, 0, -3],
    ]),
  )
  expect([b, c]).toEqual([fromRows([[0], [0], [1]]), fromRows([[1, 0, 1]])])
  const input = new Float64Array(1)
  system.input(4, input)
  expect(input[0]).toBe(8)
})

it.each([
  [{ M: sparse([[1]]) }, /M: It is 1 x 1, and must be 3 x 3/],
  [{ inputs: [] }, /0 inputs, and B has 1/],
  [{ initial: [1, 2] }, /initial: It is 2 x 1/],
  [{ outputs: ['a', 'b'] }, /C has 1 rows/],
])('refuses parts that do not fit', async (change, message) => {
  await expect(create({ ...linear, ...change })).rejects.toThrow(message)
})
