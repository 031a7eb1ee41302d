import { createRegistry } from '@subspan/core'
import { distance, matrix } from '@subspan/linalg'
import { expect, it } from 'vitest'
import { blockOperator } from './block-operator'

const { linalg } = createRegistry([]).services

/** Three interleaved fields with ten modes each; the fourth field has none. */
function perField() {
  const basis = matrix(400, 30)
  for (let j = 0; j < 30; j++) {
    for (let i = Math.floor(j / 10); i < 400; i += 4)
      basis.data[i + 400 * j] = Math.sin(i * (j + 1))
  }
  return basis
}

it('gives the products of the dense matrix', () => {
  const basis = perField()
  const [coordinates, state] = [30, 400].map((length) =>
    Float64Array.from({ length }, (_, i) => Math.cos(i)),
  )
  const products = [blockOperator(linalg, basis), linalg.operator(basis)].map((operator) => {
    const out = new Float64Array(430).fill(1)
    operator?.apply(coordinates, out.subarray(0, 400))
    operator?.applyTransposed(state, out.subarray(400))
    return out
  })
  expect(distance(products[0], products[1])).toBeLessThan(1e-12)
})

it('declines a basis whose blocks overlap', () => {
  const basis = perField()
  basis.data[4 + 400 * 29] = 1
  expect(blockOperator(linalg, basis)).toBeUndefined()
})
