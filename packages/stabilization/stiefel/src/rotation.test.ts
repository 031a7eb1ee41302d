import { orthogonalityError } from '@subspan/basis'
import { createRegistry, seededRandom } from '@subspan/core'
import { addScaled, dot, fromRows, identity, matrix, norm, transpose } from '@subspan/linalg'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { minimalRotation, traceRange } from './rotation'

const { linalg } = createRegistry([]).services
const plane = fromRows([
  [1, 1],
  [0, -3],
])

function tangent(x, direction) {
  const overlap = linalg.multiply(x, direction, { transposeA: true })
  addScaled(overlap.data, 1, transpose(overlap).data)
  const result = direction.data.slice()
  addScaled(result, -0.5, linalg.multiply(x, overlap).data)
  return result
}

it('takes the smaller of the two feasible angles', () => {
  const [cosine, sine] = minimalRotation(linalg, plane, 1, 0).data
  expect(sine / cosine).toBeCloseTo((1 - Math.sqrt(13)) / 6, 7)
})

it('leaves the stationary start of a diagonal operator', () => {
  const diagonal = matrix(2, 2, Float64Array.of(1, 0, 0, -3))
  expect(minimalRotation(linalg, diagonal, 1, 0).data[0]).toBeCloseTo(Math.sqrt(3) / 2, 7)
})

it('refuses a trace out of range, and a basis without spare modes', () => {
  expect(traceRange(linalg, plane, 1)[0]).toBeCloseTo(-1 - Math.sqrt(17) / 2, 12)
  expect(() => minimalRotation(linalg, plane, 1, -3.5)).toThrow(/No rotation gives/)
  expect(() => minimalRotation(linalg, plane, 2, -2)).toThrow(/none to spare/)
})

it('meets the constraints and the conditions of optimality on random operators', () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 5 }), (seed, keep) => {
    const random = seededRandom(seed)
    const size = 2 * keep
    const linear = matrix(size, size, new Float64Array(size * size).map(random.normal))
    const start = identity(size, keep)
    const traceAt = (x) => dot(x.data, linalg.multiply(linear, x).data)
    const share = 0.05 + 0.9 * random.uniform()
    const trace = (1 - share) * traceAt(start) + share * traceRange(linalg, linear, keep)[0]
    const x = minimalRotation(linalg, linear, keep, trace)
    expect(orthogonalityError(linalg, x)).toBeLessThan(1e-12)
    expect(traceAt(x)).toBeCloseTo(trace, 7)
    const pull = linalg.multiply(linear, x)
    addScaled(pull.data, 1, linalg.multiply(linear, x, { transposeA: true }).data)
    const [a, b] = [tangent(x, start), tangent(x, pull)]
    addScaled(a, -dot(a, b) / dot(b, b), b)
    expect(norm(a)).toBeLessThan(1e-6)
  })
  fc.assert(property, { seed: 6, numRuns: 20 })
})
