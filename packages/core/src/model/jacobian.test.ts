import { identity, matrix, sparseMatrix, sparseToDense } from '@subspan/linalg'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SPARSITY } from './capabilities'
import { jacobianActionOf, jacobianOf } from './jacobian'

/** f_i = x_(i-1) sin(x_i) on a ring. */
function ring(size, withPattern) {
  const before = (i) => (i + size - 1) % size
  const pattern = () => sparseMatrix(size, size, (i) => [before(i), i])
  const model = {
    size,
    calls: 0,
    rate(_time, x, out) {
      model.calls++
      for (let i = 0; i < size; i++) out[i] = x[before(i)] * Math.sin(x[i])
    },
    exact(x) {
      const result = matrix(size, size)
      for (let i = 0; i < size; i++) {
        result.data[i + size * i] = x[before(i)] * Math.cos(x[i])
        result.data[i + size * before(i)] = Math.sin(x[i])
      }
      return result
    },
    capabilities: withPattern ? [SPARSITY.as({ pattern })] : [],
  }
  return model
}

const states = fc
  .array(fc.double({ min: -3, max: 3, noNaN: true }), { minLength: 2, maxLength: 12 })
  .map((x) => Float64Array.from(x))
const largestGap = (a, b) => Math.max(...a.data.map((value, k) => Math.abs(value - b.data[k])))

test('differences give the Jacobian and its action, with or without a pattern', () => {
  fc.assert(
    fc.property(states, fc.boolean(), (x, withPattern) => {
      const model = ring(x.length, withPattern)
      const action = matrix(x.length, x.length)
      jacobianActionOf(model).apply(0, x, identity(x.length), action)
      expect(largestGap(sparseToDense(jacobianOf(model).at(0, x)), model.exact(x))).toBeLessThan(
        1e-8,
      )
      expect(largestGap(action, model.exact(x))).toBeLessThan(1e-8)
    }),
  )
})

test('colouring makes the cost independent of the size', () => {
  const model = ring(1000, true)
  jacobianOf(model).at(0, new Float64Array(1000))
  expect(model.calls).toBe(4)
})

test('a large model with no pattern is refused', () => {
  expect(() => jacobianOf(ring(5000, false))).toThrow('"sparsity" capability')
})
